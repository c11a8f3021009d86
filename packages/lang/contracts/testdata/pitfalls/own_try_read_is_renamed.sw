// run() = 1
// `try_read` on the program's own type is its own method.
contract;

struct S {}

impl S {
    fn try_read(self) -> Option<u64> { Some(1) }
    fn read(self) -> u64 { 2 }
}

impl Contract {
    fn run() -> u64 { S {}.try_read().unwrap_or(0) }
}
