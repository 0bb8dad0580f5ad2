namespace RtPlanner.Rig.Tests;

public class DatagramTests
{
    [Fact]
    public void The_header_is_laid_out_as_the_manual_says()
    {
        byte[] datagram = new Message(MessageType.Situation, 0x11223344, 5, 0x0102030405, 3, [0xAA, 0xBB]).Fragments().Single();

        Assert.Equal("5254504C" + "0100" + "01" + "03" + "44332211" + "05000000" + "0504030201000000" + "02000000" + "0000" + "0200"
            + "AABB", Convert.ToHexString(datagram[..^4]));
    }

    [Fact]
    public void A_message_is_whole_once_in_any_order_and_with_any_repeats()
    {
        for (int seed = 0; seed < Checkout.Cases(200); seed++)
        {
            var random = new Random(seed);
            byte[] bytes = new byte[(random.Next(6) * Datagram.FragmentSize) + random.Next(3)];
            random.NextBytes(bytes);
            byte[][] datagrams = [.. new Message(MessageType.Answer, 1, 1, 0, random.Next(1, 4), bytes).Datagrams()];
            random.Shuffle(datagrams);
            var assembler = new Assembler();

            var whole = datagrams.Select(datagram => assembler.Add(datagram)).OfType<Message>().ToList();

            Assert.True(whole is [var only] && only.Bytes.SequenceEqual(bytes), $"seed {seed}");
        }
    }

    [Fact]
    public void The_counter_may_wrap_and_an_older_one_is_stale()
    {
        var assembler = new Assembler();
        bool Taken(uint counter) => assembler.Add(new Message(MessageType.Answer, 1, counter, 0, 1, []).Fragments()[0]) is not null;

        Assert.Equal([true, true, false, false], [Taken(uint.MaxValue), Taken(1), Taken(uint.MaxValue), Taken(1)]);
        Assert.Equal((1, 1), (assembler.Counts[(int)Fate.Stale], assembler.Counts[(int)Fate.Repeated]));
    }

    [Fact]
    public void No_flipped_bit_and_no_cut_gets_through()
    {
        byte[] good = new Message(MessageType.Answer, 1, 1, 0, 1, new byte[100]).Fragments()[0];

        Assert.All(Enumerable.Range(0, good.Length),
            length => Assert.Equal(Fate.Short, Datagram.Parse(good.AsSpan(0, length), out _)));
        Assert.All(Enumerable.Range(0, 8 * good.Length), bit =>
        {
            byte[] bad = [.. good];
            bad[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.NotEqual(Fate.Accepted, Datagram.Parse(bad, out _));
        });
    }

    /// <summary>Checksums are made good after each change, so that it reaches the checks behind them.</summary>
    [Fact]
    public void A_mutated_answer_is_dropped_refused_or_read()
    {
        byte[] bytes = new byte[4096];
        var writer = new SectionWriter(bytes);
        writer.WriteOne(TaskMessages.Status, default(EcuStatus) with { State = TaskState.Planned });
        writer.WriteOne(Sections.Cycle, 3);
        writer.Write(new CycleOutput { Trajectory = new VehicleState[30], Maneuver = new Encounter[2], Reason = "why"u8 });
        var message = new Message(MessageType.Answer, 1, 1, 0, 1, bytes[..(int)writer.Length]);
        var (dropped, refused, read) = (0, 0, 0);
        for (int seed = 0; seed < Checkout.Cases(20_000); seed++)
        {
            var (random, assembler, datagrams) = (new Random(seed), new Assembler(), message.Fragments());
            byte[] changed = random.GetItems(datagrams, 1)[0];
            changed[random.Next(Math.Min(changed.Length, 200))] =
                random.GetItems<byte>([0, 1, 0x7F, 0x80, 0xFF, (byte)random.Next(256)], 1)[0];
            BitConverter.GetBytes(Checksum.Of(changed.AsSpan(..^4))).CopyTo(changed.AsSpan(^4));

            var problem = Record.Exception(() =>
                _ = datagrams.Select(datagram => assembler.Add(datagram))
                    .OfType<Message>().Select(whole => new TaskAnswer(whole)).Any()
                    ? read++ : dropped++);

            refused += problem is null ? 0 : 1;
            Assert.True(problem is null or InvalidDataException, $"seed {seed}: {problem}");
        }

        Assert.All([dropped, refused, read], count => Assert.True(count > 0));
    }

    [Theory]
    [InlineData("--loss 0.1", "--loss needs a link")]
    [InlineData("--real-time", "--real-time needs a link")]
    [InlineData("--ecu 4700", "--ecu is '4700', but must be HOST:PORT")]
    [InlineData("--ecu 127.0.0.1:70000", "with a port from 1 to 65535")]
    [InlineData("--ecu 127.0.0.1 --jobs 2", "--jobs must be 1 with --ecu")]
    [InlineData("--ecu 127.0.0.1 --loss 10", "--loss is '10', but must be a number from 0 to 1")]
    public void A_wrong_flag_gets_a_message(string flags, string words)
    {
        using var scratch = new Scratch();

        var run = Rtplan.Run(["run", Rtplan.Sample("junction.xml"), "--out", scratch.Folder, .. flags.Split(' ')]);

        Assert.Equal(2, run.Exit);
        Assert.Contains(words, run.Error);
    }
}
