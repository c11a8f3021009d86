// The types of SRC-5, the standard for ownership.
library;

pub enum State {
    Uninitialized: (),
    Initialized: Identity,
    Revoked: (),
}

#[error_type]
pub enum AccessError {
    #[error(m = "The caller is not the owner.")]
    NotOwner: (),
}

abi SRC5 {
    #[storage(read)]
    fn owner() -> State;
}
