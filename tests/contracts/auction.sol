// SPDX-License-Identifier: MIT
pragma solidity ^0.8.21;

/// An open auction. Its state has packed fields, a mapping, a list of structs and an immutable.
contract Auction {
    struct Bid {
        address bidder;
        uint96 amount;
    }

    event Outbid(address indexed bidder, uint256 amount);

    error TooLow(uint256 least);

    uint96 immutable step;
    string public lot;
    address public leader;
    uint96 public price;
    mapping(address => uint256) public refunds;
    Bid[] public bids;

    constructor(string memory lot_, uint96 step_) {
        lot = lot_;
        step = step_;
    }

    function bid() external payable {
        if (msg.value < price + step) revert TooLow(price + step);
        refunds[leader] += price;
        leader = msg.sender;
        price = uint96(msg.value);
        bids.push(Bid(leader, price));
        emit Outbid(leader, price);
    }

    function withdraw() external returns (uint256 amount) {
        amount = refunds[msg.sender];
        require(amount > 0, "nothing to withdraw");
        delete refunds[msg.sender];
        payable(msg.sender).transfer(amount);
    }
}
