// The interfaces and the storage slots of SRC-14, the standard for upgradable proxies.
library;

use standards::src5::State;

/// sha256("storage_SRC14_0")
pub const SRC14_TARGET_STORAGE: b256 = 0x7bb458adc1d118713319a5baa00a2d049dd64d2916477d2688d76970c898cd55;
/// sha256("storage_SRC14_1")
pub const SRC14_OWNER_STORAGE: b256 = 0xbb79927b15d9259ea316f2ecb2297d6cc8851888a98278c0a2e03e1a091ea754;

abi SRC14 {
    #[storage(read, write)]
    fn set_proxy_target(new_target: ContractId);

    #[storage(read)]
    fn proxy_target() -> Option<ContractId>;
}

abi SRC14Extension {
    #[storage(read)]
    fn proxy_owner() -> State;
}
