"""One module for each command of `conlab`, which finds them here."""
