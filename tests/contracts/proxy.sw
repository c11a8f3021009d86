// An SRC-14 proxy. Every call that is not its own goes to the target, which works on the proxy's storage.
contract;

use standards::{src14::{SRC14, SRC14Extension}, src5::State};
use sway_libs::upgradability::{
    _initialize_proxy,
    _proxy_fallback,
    _proxy_owner,
    _proxy_target,
    _set_proxy_owner,
    _set_proxy_target,
};

abi Proxy {
    #[storage(read, write)]
    fn initialize_proxy(owner: Identity, target: ContractId);

    #[storage(read, write)]
    fn set_proxy_owner(new_proxy_owner: State);
}

storage {
    SRC14 {
        target in 0x7bb458adc1d118713319a5baa00a2d049dd64d2916477d2688d76970c898cd55: Option<ContractId> = None,
        proxy_owner in 0xbb79927b15d9259ea316f2ecb2297d6cc8851888a98278c0a2e03e1a091ea754: State = State::Uninitialized,
    },
}

impl Proxy for Contract {
    #[storage(read, write)]
    fn initialize_proxy(owner: Identity, target: ContractId) {
        _initialize_proxy(owner, target);
    }

    #[storage(read, write)]
    fn set_proxy_owner(new_proxy_owner: State) {
        _set_proxy_owner(new_proxy_owner);
    }
}

impl SRC14 for Contract {
    #[storage(read, write)]
    fn set_proxy_target(new_target: ContractId) {
        _set_proxy_target(new_target);
    }

    #[storage(read)]
    fn proxy_target() -> Option<ContractId> {
        _proxy_target()
    }
}

impl SRC14Extension for Contract {
    #[storage(read)]
    fn proxy_owner() -> State {
        _proxy_owner()
    }
}

#[fallback, storage(read)]
fn fallback() {
    _proxy_fallback();
}
