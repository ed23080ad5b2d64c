"""Makes the folder of instances that the other benchmarks call DATA."""
