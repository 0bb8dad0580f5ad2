using System.Runtime.InteropServices;
using static RtPlanner.Native.Arguments;
using Partitions = RtPlanner.Native.Handle<RtPlanner.Native.HostedPartition>;

namespace RtPlanner.Native;

/// <summary>The C functions of the two transition graphs.</summary>
internal static unsafe class GraphExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_adjacent")]
    public static CError Adjacent(void* partition, int first, int second, double time, bool* adjacent)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && NotNull("adjacent", adjacent, ref error)
                && Succeeds(Partitions.Object(partition).Partition.Adjacent(first, second, time, out bool found), ref error))
            {
                *adjacent = found;
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_successors")]
    public static CError Successors(void* partition, int cell, int sample, int* cells, nint capacity, void* listing)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Plain("cells", cells, capacity, 0, ref error, out var room)
                && One("listing", listing, ref error, out CArray<Listing> output)
                && Succeeds(Partitions.Object(partition).Partition.Successors(cell, sample, room, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_cells")]
    public static CError Cells(void* partition, int* cells, nint capacity, void* listing)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Plain("cells", cells, capacity, 0, ref error, out var room)
                && One("listing", listing, ref error, out CArray<Listing> output)
                && Succeeds(Partitions.Object(partition).Partition.Cells(room, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_neighbours")]
    public static CError Neighbours(void* partition, int cell, int* cells, nint capacity, void* listing)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Plain("cells", cells, capacity, 0, ref error, out var room)
                && One("listing", listing, ref error, out CArray<Listing> output)
                && Succeeds(Partitions.Object(partition).Partition.Neighbours(cell, room, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_validity_set")]
    public static CError ValiditySet(void* partition, int first, int second, void* windows, nint capacity, void* listing)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error)
                && CArray<TimeWindow>.OpenOutput("windows", windows, capacity, 0, ref error, out var array)
                && One("listing", listing, ref error, out CArray<Listing> output)
                && Partitions.Object(partition).Windows.Span is var all && all[..Math.Min(all.Length, array.Count)] is var room
                && Succeeds(Partitions.Object(partition).Partition.ValiditySet(first, second, room, out var found), ref error))
            {
                array.CopyFrom(room[..found.Count]);
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_discrete_margin")]
    public static CError DiscreteMargin(void* partition, int* path, nint count, void* margin)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Numbers("path", path, count, ref error, out var cells)
                && One("margin", margin, ref error, out CArray<TimeMargin> output)
                && Succeeds(Partitions.Object(partition).Partition.DiscreteMargin(cells, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_continuous_margin")]
    public static CError ContinuousMargin(void* partition, int* path, nint count, double* times, void* margin)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Numbers("path", path, count, ref error, out var cells)
                && Numbers("times", times, Math.Max(0, count - 1), ref error, out var moments)
                && One("margin", margin, ref error, out CArray<TimeMargin> output)
                && Succeeds(Partitions.Object(partition).Partition.ContinuousMargin(cells, moments, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
