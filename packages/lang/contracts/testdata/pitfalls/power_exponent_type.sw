// run() = 8
// Sway's exponent is a u32 whatever the base is.
contract;

impl Contract {
    fn run() -> u8 { 2u8 ** 3u32 }
}
