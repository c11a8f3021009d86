// An upgradable proxy after SRC-14. A contract may declare the same two fields, to give them initial values.
library;

use standards::{src14::{SRC14_OWNER_STORAGE, SRC14_TARGET_STORAGE}, src5::{AccessError, State}};

storage {
    SRC14 {
        target in SRC14_TARGET_STORAGE: Option<ContractId> = None,
        proxy_owner in SRC14_OWNER_STORAGE: State = State::Uninitialized,
    },
}

#[error_type]
pub enum ProxyError {
    #[error(m = "The proxy is already initialized.")]
    AlreadyInitialized: (),
    #[error(m = "The proxy's owner cannot be set to Uninitialized.")]
    CannotUninitialize: (),
    #[error(m = "The proxy has no target.")]
    TargetNotSet: (),
}

pub struct ProxyTargetSet {
    pub new_target: ContractId,
}

pub struct ProxyOwnerSet {
    pub new_proxy_owner: State,
}

/// Sets the first owner and target. It works once, for any caller, since no owner can become `Uninitialized`.
#[storage(read, write)]
pub fn _initialize_proxy(owner: Identity, target: ContractId) {
    if _proxy_owner() != State::Uninitialized {
        panic ProxyError::AlreadyInitialized;
    }
    store_owner(State::Initialized(owner));
    store_target(target);
}

#[storage(read)]
pub fn _proxy_target() -> Option<ContractId> {
    storage::SRC14.target.read()
}

#[storage(read)]
pub fn _proxy_owner() -> State {
    storage::SRC14.proxy_owner.read()
}

#[storage(read)]
pub fn only_proxy_owner() {
    if _proxy_owner() != State::Initialized(msg_sender().unwrap()) {
        panic AccessError::NotOwner;
    }
}

#[storage(read, write)]
pub fn _set_proxy_target(new_target: ContractId) {
    only_proxy_owner();
    store_target(new_target);
}

/// `State::Revoked` freezes the target for good.
#[storage(read, write)]
pub fn _set_proxy_owner(new_proxy_owner: State) {
    only_proxy_owner();
    if new_proxy_owner == State::Uninitialized {
        panic ProxyError::CannotUninitialize;
    }
    store_owner(new_proxy_owner);
}

/// The body of a proxy's `#[fallback]`.
#[storage(read)]
pub fn _proxy_fallback() -> ! {
    match _proxy_target() {
        Some(target) => run_external(target),
        None => panic ProxyError::TargetNotSet,
    }
}

#[storage(write)]
fn store_target(new_target: ContractId) {
    storage::SRC14.target.write(Some(new_target));
    log(ProxyTargetSet { new_target });
}

#[storage(write)]
fn store_owner(new_proxy_owner: State) {
    storage::SRC14.proxy_owner.write(new_proxy_owner);
    log(ProxyOwnerSet { new_proxy_owner });
}

// The same functions under the names that SRC-14 gives them.
pub use self::{_proxy_owner as proxy_owner, _proxy_target as proxy_target};
pub use self::{_set_proxy_owner as set_proxy_owner, _set_proxy_target as set_proxy_target};
