"""Word expansion (XCU 2.6): from the words of the tree to strings, patterns and fields."""
