# The cases that revme 43.0.3 is known to fail.
- id:
    - /test_init_collision_create_opcode.*non-empty-balance-(correct|revert)/
    - /create2collisionStorage|dynamicAccountOverwriteEmpty|(^|\W)InitCollision(Paris)?\[/
  message: /(root|gas used) mismatch|Post-state validation failed/
  reason: revm does not count storage as a collision when it creates a contract (EIP-7610).
