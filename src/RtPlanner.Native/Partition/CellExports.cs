using System.Runtime.InteropServices;
using static RtPlanner.Native.Arguments;
using Partitions = RtPlanner.Native.Handle<RtPlanner.Native.HostedPartition>;

namespace RtPlanner.Native;

/// <summary>The C functions of the partition: its life, its trapezes and its cells.</summary>
internal static unsafe class CellExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_fill_config")]
    public static CError FillConfig(void* config) => Creation<HostedPartition, PartitionConfig>.FillConfig(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_memory_size")]
    public static nint MemorySize(void* config) => Creation<HostedPartition, PartitionConfig>.MemorySize(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_create")]
    public static CError Create(void* config, nint memory, nint size, void** partition) =>
        Creation<HostedPartition, PartitionConfig>.Create(config, memory, size, partition);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_destroy")]
    public static void Destroy(void* partition) => Partitions.Destroy(partition);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_load")]
    public static CError Load(void* partition, void* traffic)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error)
                && Partitions.Object(partition).Traffic.Stage(traffic, ref error, out var staged))
            {
                error = Partitions.Object(partition).Partition.Load(staged);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_peak_cells")]
    public static nint PeakCells(void* partition) =>
        Partitions.IsLive(partition) ? Partitions.Object(partition).Partition.PeakCells : 0;

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_trapezes")]
    public static CError Trapezes(void* partition, void* trapezes, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error))
            {
                var all = MemoryMarshal.Cast<Trapeze, CTrapeze>(Partitions.Object(partition).Partition.Trapezes);
                Deliver("trapezes", all, trapezes, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_cells_at")]
    public static CError CellsAt(void* partition, double time, int* cells, nint capacity, void* listing)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Plain("cells", cells, capacity, 0, ref error, out var room)
                && One("listing", listing, ref error, out CArray<Listing> output)
                && Succeeds(Partitions.Object(partition).Partition.CellsAt(time, room, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_locate")]
    public static CError Locate(void* partition, double s, double r, double time, int* cells, nint capacity, void* listing)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Plain("cells", cells, capacity, 0, ref error, out var room)
                && One("listing", listing, ref error, out CArray<Listing> output)
                && Succeeds(
                    Partitions.Object(partition).Partition.Locate(new FrenetPoint(s, r), time, room, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_cell_of")]
    public static CError CellOf(void* partition, int trapeze, Side* sides, nint count, int* cell)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && Numbers("sides", sides, count, ref error, out var signature)
                && NotNull("cell", cell, ref error)
                && Succeeds(Partitions.Object(partition).Partition.CellOf(trapeze, signature, out int found), ref error))
            {
                *cell = found;
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_signature_of")]
    public static CError SignatureOf(void* partition, int cell, int* trapeze, Side* sides, nint capacity)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error) && NotNull("trapeze", trapeze, ref error)
                && Plain("sides", sides, capacity, 0, ref error, out var room)
                && Succeeds(Partitions.Object(partition).Partition.SignatureOf(cell, out int found, room), ref error))
            {
                *trapeze = found;
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_partition_polygon")]
    public static CError Polygon(void* partition, int cell, double time, void* corners, nint capacity, void* listing)
    {
        try
        {
            var error = default(Error);
            if (Partitions.Check(partition, ref error)
                && CArray<FrenetPoint>.OpenOutput("corners", corners, capacity, 0, ref error, out var array)
                && One("listing", listing, ref error, out CArray<Listing> output)
                && Partitions.Object(partition).Corners.Span is var all && all[..Math.Min(all.Length, array.Count)] is var room
                && Succeeds(Partitions.Object(partition).Partition.Polygon(cell, time, room, out var found), ref error))
            {
                array.CopyFrom(room[..found.Count]);
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
