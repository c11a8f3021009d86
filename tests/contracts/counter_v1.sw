// The proxy's first target.
contract;

abi CounterV1 {
    #[storage(read, write)]
    fn increment() -> u64;
}

storage {
    count: u64 = 0,
}

impl CounterV1 for Contract {
    #[storage(read, write)]
    fn increment() -> u64 {
        storage.count += 1;
        storage.count
    }
}
