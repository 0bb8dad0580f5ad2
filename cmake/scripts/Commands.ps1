# Running tools and making folders, for the rest of the build.

# What the build exits with if nothing throws.
$ExitCode = 0

function Write-Step([string] $Title) { [Console]::Error.WriteLine("==> $Title") }

# Runs a program with the remaining arguments, and throws if it fails.
function Invoke-Tool {
    $program, $arguments = $args
    & $program @($arguments | ForEach-Object { $_ } | Where-Object { $null -ne $_ })
    if ($LASTEXITCODE -ne 0) { throw "'$($args -join ' ')' exited with $LASTEXITCODE" }
}

# Makes an empty folder, in place of any that is there.
function New-Folder([string] $Path) {
    if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse -Force }
    [IO.Directory]::CreateDirectory($Path).FullName
}

# Replaces the file and does not write into it, so that a program that is running from it carries on.
function Install-File([string] $From, [string] $To, [string] $Mode = '644') { Invoke-Tool install -D -m $Mode $From $To }

# Copies a file, or a folder with all that is in it, in place of an earlier copy.
function Install-Copy([string] $From, [string] $To) {
    [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($To)) | Out-Null
    if (Test-Path -LiteralPath $To) { Remove-Item -LiteralPath $To -Recurse -Force }
    Invoke-Tool cp --recursive --dereference $From $To
}
