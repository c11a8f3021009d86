// run() = (9, 0, 4, 9, 0, 3)
// An entry that holds zero is not an unset one.
contract;

storage {
    n: u64 = 0,
    m: StorageMap<u64, u64> = StorageMap {},
    pairs: StorageMap<u64, (u64, u64)> = StorageMap {},
}

impl Contract {
    #[storage(read, write)]
    fn run() -> (u64, u64, u64, u64, u64, u64) {
        let unset = storage.m.get(1).try_read().unwrap_or(9);
        storage.m.insert(1, 0);
        storage.m.insert(2, storage.m.get(2).try_read().unwrap_or(3) + 1);
        storage.m.insert(3, 0);
        storage.m.remove(3);
        storage.pairs.get(1).0.write(0);
        (
            unset,
            storage.m.get(1).try_read().unwrap(),
            storage.m.get(2).try_read().unwrap(),
            storage.m.get(3).try_read().unwrap_or(9),
            storage.pairs.get(1).1.try_read().unwrap_or(9),
            storage.n.try_read().unwrap_or(9) + 3,
        )
    }
}
