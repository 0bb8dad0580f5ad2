using RtPlanner.Fmu;

// Writes the model descriptions and the generated part of the wrapper. The build runs it.
if (args is not [string folder])
{
    Console.Error.WriteLine("Usage: RtPlanner.Fmu FOLDER");
    return 2;
}

ModelDescription.Fmi2().Save(Path.Combine(folder, "fmi2.xml"));
ModelDescription.Fmi3().Save(Path.Combine(folder, "fmi3.xml"));
File.WriteAllLines(Path.Combine(folder, "table.h"), WrapperTable.Header());
File.WriteAllLines(Path.Combine(folder, "table.c"), WrapperTable.Source());
return 0;
