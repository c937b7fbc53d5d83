"""The ledger, the policies and the driver: plain data in, speeds out."""
