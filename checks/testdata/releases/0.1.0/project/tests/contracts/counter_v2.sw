// The proxy's second target. A field's slot comes from its name, so a new field may go before the old one.
contract;

#[error_type]
enum CounterError {
    #[error(m = "The count cannot go below zero.")]
    Underflow: u64,
}

abi CounterV2 {
    #[storage(read, write)]
    fn increment() -> u64;

    #[storage(read, write)]
    fn decrease(amount: u64);
}

storage {
    calls: StorageMap<Identity, u64> = StorageMap {},
    count: u64 = 0,
}

impl CounterV2 for Contract {
    #[storage(read, write)]
    fn increment() -> u64 {
        let sender = msg_sender().unwrap();
        storage.calls.insert(sender, storage.calls.get(sender) + 1);
        storage.count += 10;
        storage.count
    }

    #[storage(read, write)]
    fn decrease(amount: u64) {
        if amount > storage.count {
            panic CounterError::Underflow(storage.count);
        }
        storage.count -= amount;
    }
}
