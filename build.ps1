#Requires -Version 7.2
# The whole build. On Linux, ./build.sh starts it. Everything that it writes is under artifacts/.

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$Root = $PSScriptRoot
$Artifacts = Join-Path $Root 'artifacts'
$Version = ([xml](Get-Content -LiteralPath "$Root/Directory.Build.props")).SelectSingleNode('//Version').InnerText
foreach ($part in 'Commands', 'Prerequisites', 'Manual', 'Targets', 'Fmus', 'Packages', 'BoardSystem', 'Image', 'Tests') {
    . "$Root/cmake/scripts/$part.ps1"
}

$Usage = @'
Usage: ./build.sh VERB

  demo                 Build for this machine, run the C example, and drive a scenario.
  city [ARG...]        Build, and drive a car through Bologna in SUMO. Arguments go to 'rtplan sumo'.
  test [ARG...]        Build for x64 and ARM64 and run every test. Arguments go to 'dotnet test'.
  build [TARGET...]    Leave bin/, lib/ and include/ in artifacts/TARGET, for linux-x64 and linux-arm64.
  bench [ARG...]       Build the benchmark and run it. 'bench arm', 'cycles' and 'deadline' measure whole cycles.
  package [TARGET...]  Write the .tar.gz, .deb and NuGet packages and the FMUs to artifacts/packages.
  image                Write a disk image for an ARM64 board to artifacts/packages.
'@

function Invoke-Demo {
    Build-Targets $HostTarget
    $prefix = "$Artifacts/$HostTarget"
    $demo = New-Folder "$Artifacts/demo"

    Write-Step "The paper's overtake, from C"
    Build-CProgram $HostTarget "$demo/plan" "$Root/cmake/example/plan.c" -LibraryPath "$prefix/lib"
    Invoke-Tool "$demo/plan"

    Write-Step 'A drive'
    Invoke-Tool "$prefix/bin/rtplan" run "$Root/hil/scenarios/overtake.xml" --out $demo --report
    Write-Output "Open the drive in a browser: $demo/overtake.html"
}

function Invoke-City([string[]] $Arguments) {
    Install-Prerequisites (Get-SumoNeeds)
    Build-Targets $HostTarget
    $city = New-Folder "$Artifacts/city"
    if (-not ($Arguments -match '^--ego(=|$)')) { $Arguments = @('--ego', 'Costa_12_0') + $Arguments }

    Write-Step 'A drive through Bologna'
    Invoke-Tool "$Artifacts/$HostTarget/bin/rtplan" sumo "$Root/hil/scenarios/bologna.sumocfg" --out $city --report @Arguments
    Write-Output "Open the drive in a browser: $city/index.html"
}

function Invoke-Image([string[]] $Arguments) {
    if ($Arguments) { throw "image takes no arguments, but was given '$Arguments'" }
    Install-Prerequisites ((Get-BuildNeeds 'linux-arm64') + (Get-ImageNeeds))
    Build-Runtime 'linux-arm64'
    Build-Image
}

function Invoke-Bench([string[]] $Arguments) {
    Install-Prerequisites (Get-BuildNeeds $HostTarget)
    $part = if ($Arguments -and '--help' -notin $Arguments) { $Arguments[0] }
    if ($part -in 'arm', 'cycles') { Install-Prerequisites (Get-SumoNeeds) }
    if ($part -eq 'arm') { Install-Prerequisites (Get-EmulatorNeeds); Invoke-Image | Out-Null }
    if ($part -eq 'cycles') { Build-Runtime $HostTarget }
    $program = Publish-Native 'tests/RtPlanner.Bench' $HostTarget
    Invoke-Tool $program @Arguments
}

$verb = $args | Select-Object -First 1
[string[]] $rest = @($args | Select-Object -Skip 1)
if ($verb -in '--help', '-h', 'help') { $Usage; exit 0 }
if ($verb -notin 'demo', 'city', 'test', 'build', 'bench', 'package', 'image') { [Console]::Error.WriteLine($Usage); exit 2 }

try {
    if (-not $IsLinux) { throw "native code for Linux can only be built on Linux. Run this in WSL or a container." }
    switch ($verb) {
        'demo' { Invoke-Demo }
        'city' { Invoke-City $rest }
        'test' { Invoke-Tests $rest }
        'build' { Build-Targets (Select-Targets $rest) }
        'bench' { Invoke-Bench $rest }
        'package' { Build-Packages (Select-Targets $rest) }
        'image' { Invoke-Image $rest }
    }
}
catch {
    [Console]::Error.WriteLine("build: $($_.Exception.Message)")
    exit 1
}
exit $ExitCode
