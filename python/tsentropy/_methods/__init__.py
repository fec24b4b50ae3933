"""One file per public function: its signature, its docstring, and one call into the crate."""
