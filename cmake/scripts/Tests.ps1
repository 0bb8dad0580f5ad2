# Runs every test project against a fresh native build, and adds up their results.

function Invoke-Tests([string[]] $Arguments) {
    Install-Prerequisites (Get-TestNeeds)
    Build-Packages $AllTargets | Out-Null
    if (Test-DebianSources) { Build-Image | Out-Null }

    # Debug keeps the core's assertions. The projects run one after another, because some tests drive in real time.
    Write-Step 'Tests'
    $results = New-Folder "$Artifacts/test-results"
    Invoke-Tool dotnet build "$Root/RtPlanner.slnx" --configuration Debug --verbosity quiet
    dotnet test "$Root/RtPlanner.slnx" --configuration Debug --no-build '-maxcpucount:1' --logger trx --results-directory $results @Arguments
    $ranToTheEnd = $LASTEXITCODE -eq 0

    $outcomes = @(Get-ChildItem -LiteralPath $results -Filter '*.trx' | Select-Xml "//*[local-name()='UnitTestResult']/@outcome" |
        ForEach-Object { $_.Node.Value })
    $passed = @($outcomes -eq 'Passed').Count
    $skipped = @($outcomes -eq 'NotExecuted').Count
    $failed = $outcomes.Count - $passed - $skipped
    if (-not $ranToTheEnd -and $failed -eq 0) { 'A test process ended before its tests did, which counts as one failure.'; $failed = 1 }

    $mayNotSkip = $skipped -gt 0 -and (Test-ReferenceData)
    if ($mayNotSkip) { 'The reference data is there, so no test may be skipped.' }
    "$passed passed, $failed failed$(if ($skipped) { ", $skipped skipped" })"
    if ($failed -gt 0 -or $passed -eq 0 -or $mayNotSkip) { $script:ExitCode = 1 }
}
