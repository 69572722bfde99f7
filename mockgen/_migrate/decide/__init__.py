"""For each mock, the edits that keep its meaning, or the reason why there are none."""
