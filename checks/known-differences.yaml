# Corpus cases on which geth and the specification disagree. Our VM follows the fixtures, so none is left
# out of the corpus check; they are left out only when our t8n is compared with geth's.
- reason: >-
    A contract is created at an address that has storage but no code and no nonce. The declined EIP-7610 made that a collision;
    geth lets the creation go ahead.
  cases:
    - eip7610_create_collision
    - create2collisionStorageParis
    - dynamicAccountOverwriteEmpty_Paris
