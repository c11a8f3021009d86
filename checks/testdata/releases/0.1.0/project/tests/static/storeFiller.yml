# Stores the second word of calldata, and the value sent.
store:
  _info:
    comment: A matrix with labels
  env:
    currentCoinbase: 2adc25665018aa1fe0e6bc666dac8fc2697ff9ba
    currentGasLimit: 100000000
    currentNumber: 1
    currentTimestamp: 1000
  pre:
    00000000000000000000000000000000000001e5:
      balance: 123456789012345678901234567890
      nonce: 1
      code: |
        {
          ; the word after the selector
          [[0]] (CALLDATALOAD 4)
          [[1]] (CALLVALUE)
        }
      storage:
        0xab: 0xfedcba9876543210fedcba9876543210
    a94f5374fce5edbc8e2a8697c15331677e6ebf0b:
      balance: 1_000_000_000_000
      nonce: 0
      code: ''
      storage: {}
  transaction:
    data:
      - :label seven :abi f(uint) 7
      - :label other :raw 0x00000000 ff
      - data: :label other 0x
        accessList:
          - address: 0x00000000000000000000000000000000000001e5
            storageKeys: [0]
    gasLimit: [80000000, 20000] # the second is too low
    value: [3]
    gasPrice: 10
    nonce: 0
    to: 00000000000000000000000000000000000001e5
    secretKey: 45a915e4d060149eb4365960e6a7a45f334393093061116b197e3240065ff2d8
  expect:
    - indexes: { gas: 1 }
      network: ['>=Berlin']
      expectException:
        '>=Berlin': TransactionException.INTRINSIC_GAS_TOO_LOW
      result:
        a94f5374fce5edbc8e2a8697c15331677e6ebf0b: { nonce: 0 }
    - indexes: { data: ':label seven', gas: !!int 0, value: -1 }
      network: ['>=Berlin<Osaka']
      result:
        00000000000000000000000000000000000001e5:
          balance: 123456789012345678901234567893
          nonce: 1
          code: '0x6004356000553460015500'
          storage: { 0: 7, 1: 3, 0xab: 0xfedcba9876543210fedcba9876543210 }
        00000000000000000000000000000000000000ff: { shouldnotexist: 1 }
    - indexes: { data: [1-2] }
      network: [Berlin, '>Berlin']
      result:
        00000000000000000000000000000000000001e5:
          storage: { 0: ANY, 1: 3, 0xab: ANY }
