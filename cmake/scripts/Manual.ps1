# Installs the manual, the headers and the examples. They lie elsewhere in a package than in the checkout, so links are rewritten.

$ManualFolder = 'share/doc/rtplanner'

# What a package carries of the checkout, and where.
$PackagedSources = [ordered]@{
    'docs'                          = $ManualFolder
    'README.md'                     = "$ManualFolder/README.md"
    'src/RtPlanner.Native/include'  = 'include'
    'cmake/example'                 = 'share/rtplanner/example'
    'cmake/aarch64-linux-gnu.cmake' = 'share/rtplanner/aarch64-linux-gnu.cmake'
    'hil/scenarios'                 = 'share/rtplanner/scenarios'
    'hil/ecu'                       = 'share/rtplanner/ecu'
}

# The place in a package of a path from the root of the checkout, or null if packages do not carry it.
function Get-PackagedPath([string] $Source) {
    $owner = $PackagedSources.Keys | Where-Object { "$Source/".StartsWith("$_/") } | Select-Object -First 1
    if ($owner) { $PackagedSources[$owner] + $Source.Substring($owner.Length) }
}

# Points each relative link of an installed page at the packaged file. A link to a file that is not packaged becomes plain text.
function Update-Links([string] $Source, [string] $Prefix) {
    $page = "$Prefix/$(Get-PackagedPath $Source)"
    $text = [IO.File]::ReadAllText($page) -replace '\[(?<label>[^\[\]]*)\]\((?<path>[^):#]+)(?<anchor>#[^)]*)?\)', {
        $label, $path, $anchor = $_.Groups['label'].Value, $_.Groups['path'].Value, $_.Groups['anchor'].Value
        $linked = [IO.Path]::GetRelativePath($Root, [IO.Path]::GetFullPath($path, [IO.Path]::GetDirectoryName("$Root/$Source")))
        $packaged = Get-PackagedPath $linked
        if ($packaged) {
            "[$label]($([IO.Path]::GetRelativePath([IO.Path]::GetDirectoryName($page), "$Prefix/$packaged"))$anchor)"
        }
        else { "$label (``$linked`` in the source tree)" }
    }
    [IO.File]::WriteAllText($page, $text)
}

function Install-Sources([string] $Prefix) {
    foreach ($source in $PackagedSources.Keys) { Install-Copy "$Root/$source" "$Prefix/$($PackagedSources[$source])" }
    foreach ($page in @(Get-ChildItem -LiteralPath "$Root/docs" -Recurse -Filter '*.md').FullName + "$Root/README.md") {
        Update-Links ([IO.Path]::GetRelativePath($Root, $page)) $Prefix
    }
}
