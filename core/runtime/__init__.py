"""What every engine runs on: the clock, the scheduler, and the ledger of designs and proofs."""
