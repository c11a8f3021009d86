library;

pub mod upgradability;
