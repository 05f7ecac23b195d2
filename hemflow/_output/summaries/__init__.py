"""What is said of each study, as blocks. `_output.summary` chooses among them."""
