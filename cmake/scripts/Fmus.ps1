# Packs the wrapper in hil/fmu and the library of artifacts/TARGET as co-simulation FMUs. One binary serves both versions of FMI.

# Each version's folder in binaries/ for each target. FMI 2.0 has no name for ARM64.
$FmiPlatforms = @{
    fmi2 = @{ 'linux-x64' = 'linux64' }
    fmi3 = @{ 'linux-x64' = 'x86_64-linux'; 'linux-arm64' = 'aarch64-linux' }
}

# Leaves the wrapper and the library in a folder of their own. hil/fmu/library.c says why the library is renamed.
function Build-FmuBinaries([string] $Target, [string] $Generated, [string] $Folder) {
    $library = "$Artifacts/$Target/lib/librtplanner.so.$Version"
    $name = "librtplanner-$Version-$((Get-FileHash -LiteralPath $library).Hash.Substring(0, 16).ToLowerInvariant()).so"
    Install-File $library "$Folder/$name" 755
    $sources = (Get-ChildItem -LiteralPath "$Root/hil/fmu" -Filter '*.c').FullName + "$Generated/table.c"
    $options = '-shared', '-fPIC', '-fvisibility=hidden', '-Wl,-z,defs', "-DLIBRARY_FILE=`"$name`"", "-I$Root/hil/fmu", "-I$Generated"
    Invoke-CCompiler $Target ($options + $sources + '-lm', '-o', "$Folder/RtPlanner.so")
}

function Build-Fmus([string[]] $Targets, [string] $Packages) {
    Write-Step 'The FMUs'
    $stage = New-Folder "$Artifacts/dotnet/packaging/fmu"
    Invoke-Tool dotnet run --project "$Root/hil/fmu/Generator" --verbosity quiet '--' $stage | ForEach-Object { [Console]::Error.WriteLine($_) }
    foreach ($target in $Targets) { Build-FmuBinaries $target $stage "$stage/$target" }

    foreach ($fmi in $FmiPlatforms.Keys) {
        $carried = @($Targets | Where-Object { $FmiPlatforms[$fmi].ContainsKey($_) })
        if (-not $carried) { continue }
        $tree = "$stage/$fmi"
        Install-File "$stage/$fmi.xml" "$tree/modelDescription.xml"
        foreach ($target in $carried) { Install-Copy "$stage/$target" "$tree/binaries/$($FmiPlatforms[$fmi][$target])" }
        Install-Copy "$Root/hil/fmu/documentation" "$tree/documentation"
        Install-Copy "$Artifacts/$($carried[0])/$ManualFolder/dotnet-runtime" "$tree/documentation/licenses/dotnet-runtime"

        $file = "$stage/rtplanner-$Version-$fmi.fmu"
        [IO.Compression.ZipFile]::CreateFromDirectory($tree, $file)
        Invoke-Tool mv $file $Packages
    }
}
