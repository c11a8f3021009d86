// run() = true
// Sway keeps a backslash and the letter after it.
contract;

impl Contract {
    fn run() -> bool {
        let text: str[3] = __to_str_array("a\n");
        text != __to_str_array("a\t")
    }
}
