// SPDX-License-Identifier: MIT
pragma solidity ^0.8.21;

/// token.fe in Solidity. checks/contracts.check.ts holds the two to the same results, reverts and logs.
contract Token {
    enum Role { Admin, Minter, Burner }

    event Transfer(address indexed from, address indexed to, uint256 value);
    event Approval(address indexed owner, address indexed spender, uint256 value);
    event RoleChanged(Role indexed role, address indexed account, bool held);

    error InsufficientBalance(uint256 balance, uint256 needed);
    error InsufficientAllowance(uint256 allowance, uint256 needed);
    error MissingRole(address account, Role role);

    string public constant name = "Fixture Token";
    string public constant symbol = "FIX";
    uint8 public constant decimals = 18;

    uint256 public totalSupply;
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;
    mapping(Role => mapping(address => bool)) public hasRole;

    constructor(uint256 supply) {
        _setRole(Role.Admin, msg.sender, true);
        _setRole(Role.Minter, msg.sender, true);
        _setRole(Role.Burner, msg.sender, true);
        _mint(msg.sender, supply);
    }

    function transfer(address to, uint256 value) external returns (bool) {
        _debit(msg.sender, value);
        _credit(msg.sender, to, value);
        return true;
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        _spendAllowance(from, value);
        _debit(from, value);
        _credit(from, to, value);
        return true;
    }

    function approve(address spender, uint256 value) external returns (bool) {
        allowance[msg.sender][spender] = value;
        emit Approval(msg.sender, spender, value);
        return true;
    }

    function mint(address to, uint256 value) external {
        _demand(Role.Minter);
        _mint(to, value);
    }

    function burn(uint256 value) external {
        _burn(msg.sender, value);
    }

    function burnFrom(address from, uint256 value) external {
        if (!hasRole[Role.Burner][msg.sender]) _spendAllowance(from, value);
        _burn(from, value);
    }

    function grantRole(Role role, address account) external {
        _demand(Role.Admin);
        _setRole(role, account, true);
    }

    function revokeRole(Role role, address account) external {
        _demand(Role.Admin);
        _setRole(role, account, false);
    }

    function _demand(Role role) private view {
        if (!hasRole[role][msg.sender]) revert MissingRole(msg.sender, role);
    }

    function _setRole(Role role, address account, bool held) private {
        hasRole[role][account] = held;
        emit RoleChanged(role, account, held);
    }

    function _debit(address from, uint256 value) private {
        uint256 balance = balanceOf[from];
        if (balance < value) revert InsufficientBalance(balance, value);
        balanceOf[from] = balance - value;
    }

    function _credit(address from, address to, uint256 value) private {
        require(to != address(0), "the recipient is the zero address");
        balanceOf[to] += value;
        emit Transfer(from, to, value);
    }

    function _mint(address to, uint256 value) private {
        totalSupply += value;
        _credit(address(0), to, value);
    }

    function _burn(address from, uint256 value) private {
        _debit(from, value);
        totalSupply -= value;
        emit Transfer(from, address(0), value);
    }

    function _spendAllowance(address owner, uint256 value) private {
        uint256 allowed = allowance[owner][msg.sender];
        if (allowed < value) revert InsufficientAllowance(allowed, value);
        if (allowed != type(uint256).max) allowance[owner][msg.sender] = allowed - value;
    }
}
