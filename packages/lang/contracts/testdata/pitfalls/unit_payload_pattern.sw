// run() = 1
// A variant with the payload `()` may be matched with or without it.
contract;

enum E { A: (), B: () }

impl Contract {
    fn run() -> u64 { match E::A { E::A(_) => 1, E::B => 2 } }
}
