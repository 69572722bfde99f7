"""The path of a call: handler, log, stub lookup, and the policy for unstubbed calls."""
