namespace RtPlanner.Tests;

public class PoolTests
{
    [Fact]
    public void Never_rents_a_slot_twice_refuses_when_full_and_remembers_its_peak()
    {
        var memory = Workspace.Allocate(1024);
        var arena = new Arena(memory, memory.Size);
        var pool = new Pool<int>(ref arena, capacity: 8, width: 3);
        var (random, rented) = (new Random(1), new List<int>());
        for (int step = 0; step < 2000; step++)
        {
            if (rented.Count > 0 && random.Next(2) == 0)
            {
                int slot = rented[random.Next(rented.Count)];
                Assert.Equal([slot, slot, slot], pool[slot].ToArray());
                rented.Remove(slot);
                pool.Return(slot);
                continue;
            }

            Assert.Equal(rented.Count < 8, pool.TryRent(out int fresh));
            if (fresh >= 0)
            {
                Assert.DoesNotContain(fresh, rented);
                rented.Add(fresh);
                pool[fresh].Fill(fresh);
            }
        }

        pool.Clear();
        Assert.Equal((0, 8), (pool.Count, pool.Peak));
        GC.KeepAlive(memory.Owner);
    }

    [Fact]
    public void A_bit_set_lists_its_members_across_words()
    {
        var set = new BitSet(new ulong[BitSet.WordsFor(192)]);
        foreach (int bit in new[] { 0, 5, 63, 64, 191 })
        {
            set.Add(bit);
        }

        set.Remove(5);

        Assert.Equal([0, 63, 64, 191, -1], [set.Next(0), set.Next(1), set.Next(64), set.Next(65), set.Next(192)]);
        Assert.Equal((true, false), (set[191], set[127]));
    }
}
