using CsCheck;
using Instrument.Engine.Views;

namespace Instrument.Engine.Tests.Views;

public class RingBufferTests
{
    [Fact]
    public void Any_mix_of_readings_and_holes_leaves_the_tail_of_the_whole_sequence() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[-100, 100].Array[0, 30], Gen.Int[0, 300]).ForSeeds(
            500,
            sample =>
            {
                (int length, int[] steps, int from) = sample;
                RingBuffer ring = new(length);
                List<double> all = [];
                foreach (int step in steps)
                {
                    double[] added = [.. Enumerable.Range(all.Count, Math.Abs(step)).Select(slot => step < 0 ? double.NaN : slot)];
                    all.AddRange(added);
                    if (step < 0)
                    {
                        ring.Skip(-step);
                    }
                    else
                    {
                        ring.Write(added);
                    }
                }

                Assert.Equal(all.Skip(from).TakeLast(length), ring.Latest(from, out long end));
                Assert.Equal(all.Count, end);
            });

    [Fact]
    public async Task A_reader_that_the_writer_overtakes_sees_only_consecutive_readings()
    {
        const int Overtakings = 5;
        RingBuffer ring = new(64);
        using CancellationTokenSource deadline = new(Wait.Deadline);
        Task writer = Task.Run(() =>
        {
            double[] block = new double[37];
            for (long slot = 0; ring.Overtaken < Overtakings && !deadline.IsCancellationRequested;)
            {
                for (int i = 0; i < block.Length; i++)
                {
                    block[i] = slot++;
                }

                ring.Write(block);
            }
        });

        do
        {
            double[] window = ring.Latest(0, out long end);
            Assert.True(window.Select((value, i) => value == end - window.Length + i).All(right => right));
        }
        while (!writer.IsCompleted);
        await writer;
        Assert.InRange(ring.Overtaken, Overtakings, int.MaxValue);
    }

    [Fact]
    public void Writing_allocates_nothing()
    {
        RingBuffer ring = new(4096);
        double[] block = new double[100];
        ring.Write(block);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 1000; i++)
        {
            ring.Write(block);
            ring.Skip(3);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
