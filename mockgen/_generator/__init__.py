"""The generator, which flows one way: project, inspect, model, render, write."""
