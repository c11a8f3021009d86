// run() = (2, 1)
// Sway computes a struct's fields in the order of their declaration.
contract;

struct P { a: u64, b: u64 }

impl Contract {
    #[storage(read, write)]
    fn run() -> (u64, u64) {
        let mut n = 0;
        let p = P { b: { n += 1; n }, a: { n += 1; n } };
        (p.b, p.a)
    }
}
