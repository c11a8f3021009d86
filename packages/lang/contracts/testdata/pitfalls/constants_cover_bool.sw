// run() = (1, 2)
contract;

const YES: bool = 1 < 2;
const NO: bool = !YES;

fn pick(flag: bool) -> u64 {
    match flag { NO => 2, YES => 1 }
}

impl Contract {
    fn run() -> (u64, u64) { (pick(true), pick(false)) }
}
