// The names that every Sway file sees.
library;

pub use shared::{Add, Clone, Copy, Div as Divide, Eq, Eq as PartialEq, Mul as Multiply, Option, Ord, Sub as Subtract};
pub use shared::{Option::*, Rem as Mod};
pub use Result::*;
use intrinsics::{fail_assertion, from_word, overflow, revert_with, to_word, zeroed};
use shared::Integer;

/// Ether is the only asset, and its id is zero.
pub type AssetId = ContractId;
pub const BASE_ASSET_ID: AssetId = zeroed();
pub const ZERO_B256: b256 = zeroed();

/// Any type can be the key of a map.
pub trait Hash {}
impl<T> Hash for T {}

pub enum Result<T, E> {
    Ok: T,
    Err: E,
}

impl<T, E> Result<T, E> {
    pub fn is_ok(self) -> bool { match self { Ok(_) => true, Err(_) => false } }
    pub fn is_err(self) -> bool { !self.is_ok() }
    pub fn unwrap(self) -> T { match self { Ok(value) => value, Err(_) => fail_assertion() } }
    pub fn unwrap_or(self, default: T) -> T { match self { Ok(value) => value, Err(_) => default } }
}

impl<T> Option<T> {
    pub fn ok_or<E>(self, error: E) -> Result<T, E> { match self { Some(value) => Ok(value), None => Err(error) } }
}

pub enum Identity {
    Address: Address,
    ContractId: ContractId,
}

impl Identity {
    pub fn as_address(self) -> Option<Address> { match self { Self::Address(own) => Some(own), _ => None } }
    pub fn as_contract_id(self) -> Option<ContractId> { match self { Self::ContractId(own) => Some(own), _ => None } }
    pub fn is_address(self) -> bool { self.as_address().is_some() }
    pub fn is_contract_id(self) -> bool { !self.is_address() }
    pub fn bits(self) -> b256 { match self { Self::Address(own) => own.bits(), Self::ContractId(own) => own.bits() } }
}

/// Converts between scalars, and reverts if the value does not fit.
fn convert<A, B>(value: A) -> B {
    let converted: B = from_word(to_word(value));
    if to_word(converted) != to_word(value) { overflow() }
    converted
}

impl Address {
    #[inline] pub fn from(bits: b256) -> Self { convert(bits) }
    #[inline] pub fn bits(self) -> b256 { from_word(to_word(self)) }
    #[inline] pub fn into(self) -> b256 { self.bits() }
}

impl ContractId {
    #[inline] pub fn from(bits: b256) -> Self { convert(bits) }
    #[inline] pub fn bits(self) -> b256 { from_word(to_word(self)) }
    #[inline] pub fn into(self) -> b256 { self.bits() }
    #[inline] pub fn zero() -> Self { zeroed() }
    #[inline] pub fn is_zero(self) -> bool { to_word(self) == 0 }
    #[inline] pub fn base() -> Self { zeroed() }
    #[inline] pub fn this() -> Self { from_word(to_word(intrinsics::address())) }
}

impl b256 {
    #[inline] pub fn zero() -> Self { zeroed() }
    #[inline] pub fn as_u256(self) -> u256 { to_word(self) }
}

trait Widen {
    #[inline] fn as_u16(self) -> u16 { convert(self) }
    #[inline] fn as_u32(self) -> u32 { convert(self) }
    #[inline] fn as_u64(self) -> u64 { convert(self) }
    #[inline] fn as_u256(self) -> u256 { to_word(self) }
    #[inline] fn as_b256(self) -> b256 { from_word(to_word(self)) }
}

impl<T: Integer> Widen for T {}

/// `msg_sender` cannot fail on the EVM; the type is here for code that matches on it.
pub enum AuthError {
    InputsNotAllOwnedBySameAddress: (),
    CallerIsInternal: (),
}

/// An `Address` when the transaction's signer calls, and a `ContractId` for any other caller.
pub fn msg_sender() -> Result<Identity, AuthError> {
    let caller = intrinsics::caller();
    if caller == intrinsics::origin() { Ok(Identity::Address(caller)) } else { Ok(Identity::ContractId(from_word(to_word(caller)))) }
}

#[inline] pub fn msg_amount() -> u64 { convert(intrinsics::callvalue()) }
#[inline] pub fn msg_asset_id() -> AssetId { zeroed() }
#[inline] pub fn contract_id() -> ContractId { ContractId::this() }

pub fn this_balance(asset_id: AssetId) -> u64 {
    if asset_id.is_zero() { convert(intrinsics::balance(intrinsics::address())) } else { 0 }
}

pub fn transfer(amount: u64, asset_id: AssetId, to: Identity) {
    assert(asset_id.is_zero());
    intrinsics::pay(Address::from(to.bits()), amount.as_u256());
}

/// Runs the target's code on this contract's storage, and ends as that code does.
pub fn run_external(target: ContractId) -> ! { intrinsics::forward(from_word(to_word(target))) }

/// The checker calls this for a method of `abi(...)`. As on Fuel, a call to what is no contract reverts.
fn call_contract<A, R>(target: b256, gas: u64, coins: u64, asset_id: b256, selector: u256, args: A) -> R {
    let to = Address::from(target);
    assert(intrinsics::extcodesize(to) != 0 && (coins == 0 || asset_id == b256::zero()));
    intrinsics::call_selector(selector, gas.as_u256(), to, coins.as_u256(), args)
}

#[inline] pub fn log<T>(value: T) { intrinsics::emit_event(value) }
#[inline] pub fn revert(code: u64) -> ! { revert_with(code) }
#[inline] pub fn assert(condition: bool) { if !condition { fail_assertion() } }
#[inline] pub fn assert_eq<T>(left: T, right: T) { assert(left == right) }
#[inline] pub fn assert_ne<T>(left: T, right: T) { assert(left != right) }
#[inline] pub fn require<T>(condition: bool, error: T) { if !condition { revert_with(error) } }
#[inline] pub fn __to_str_array<T>(text: T) -> T { text }

// The checker calls the functions below for `try_read` and for writes to a map. The EVM cannot tell an unset slot from
// a zero. So in a program that asks, an entry that is set to zero has a 1 in the slot before it.
#[inline] fn read_field<T>(value: T) -> Option<T> { Some(value) }

#[inline] fn read_entry<E, T>(ref mut entry: E, value: T) -> Option<T> {
    let is_set = !intrinsics::is_blank(entry) || (intrinsics::probes_entries() && intrinsics::sload(mark_of(entry)) != 0);
    if is_set { Some(value) } else { None }
}

#[inline] fn note_written<E>(ref mut entry: E) {
    if intrinsics::probes_entries() { intrinsics::sstore(mark_of(entry), to_word(intrinsics::is_blank(entry))) }
}

#[inline] fn note_removed<E>(ref mut entry: E) {
    if intrinsics::probes_entries() { intrinsics::sstore(mark_of(entry), 0) }
}

#[inline] fn mark_of<E>(ref mut entry: E) -> u256 { intrinsics::sub(intrinsics::slot_of(entry), 1) }
