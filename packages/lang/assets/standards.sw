library;

pub mod src5;
pub mod src14;
