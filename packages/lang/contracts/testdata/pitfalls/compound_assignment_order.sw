// run() = 2
// Sway reads `x += e` as `x = x + e`, so `x` is read first.
contract;

storage { x: u64 = 1 }

#[storage(read, write)]
fn bump() -> u64 { storage.x = 10; 1 }

impl Contract {
    #[storage(read, write)]
    fn run() -> u64 { storage.x += bump(); storage.x }
}
