// run() = (36, 64)
// In Sway `**` has the level of `*` and groups to the left.
contract;

impl Contract {
    fn run() -> (u64, u64) { (2 * 3 ** 2, 2 ** 3 ** 2) }
}
