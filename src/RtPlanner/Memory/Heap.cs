namespace RtPlanner;

/// <summary>What a <see cref="Heap"/> orders its items by.</summary>
internal interface IKeyed
{
    double Key { get; }
}

/// <summary>A binary heap at the start of a block, with the least key first. Its owner keeps the count.</summary>
internal static class Heap
{
    public static void Push<T>(Block<T> items, ref int count, T item)
        where T : unmanaged, IKeyed => SiftUp(items, count++, item);

    /// <summary>The hole at the top sinks to a leaf, and the last item rises from there.</summary>
    public static T TakeLeast<T>(Block<T> items, ref int count)
        where T : unmanaged, IKeyed
    {
        var (least, hole, last) = (items[0], 0, --count);
        for (int child = 1; child < last; child = (2 * hole) + 1)
        {
            child += child + 1 < last && items[child + 1].Key < items[child].Key ? 1 : 0;
            (items[hole], hole) = (items[child], child);
        }

        SiftUp(items, hole, items[last]);
        return least;
    }

    private static void SiftUp<T>(Block<T> items, int hole, T item)
        where T : unmanaged, IKeyed
    {
        for (; hole > 0 && item.Key < items[(hole - 1) / 2].Key; hole = (hole - 1) / 2)
        {
            items[hole] = items[(hole - 1) / 2];
        }

        items[hole] = item;
    }
}
