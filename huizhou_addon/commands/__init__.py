"""The subcommands of `huizhou`. Each module declares its arguments, and the function that runs it."""
