// Most of these tests wait on simulated instruments rather than compute.
[assembly: CollectionBehavior(MaxParallelThreads = 8)]
