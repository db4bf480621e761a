"""What does this file hold? From bytes or a frame to one ledger for each product."""
