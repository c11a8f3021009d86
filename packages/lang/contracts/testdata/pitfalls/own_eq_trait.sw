// run() = false
// An empty impl of the program's own `Eq` counts.
contract;

trait Eq {} { fn eq(self, other: Self) -> bool { false } }
struct S {}
impl Eq for S {}

impl Contract {
    #[storage(read, write)]
    fn run() -> bool {
        S {}.eq(S {})
    }
}
