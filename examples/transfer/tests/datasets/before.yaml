accounts:
  - { id: 1, owner: Ada, cents: 1000 }
  - { id: 2, owner: Bob, cents: 0 }
ledger: []
