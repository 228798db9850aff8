"""The `conlab` command."""
