/* Loads the library by hand. Linked in the usual way, the FMU would get whichever librtplanner.so.0 the importer or another FMU
 * has loaded, which may be of another version.
 *
 * The build defines LIBRARY_FILE, a name that contains a hash of the file. FMUs with the same library share one copy of it,
 * because it can never be unloaded and many importers unpack an FMU to a new folder for every run. */
#define _GNU_SOURCE
#include "library.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>

library_functions library;
char library_error[512];

static int find_loaded_copy(struct dl_phdr_info *loaded, size_t size, void *path)
{
    (void)size;
    const char *name = strrchr(loaded->dlpi_name, '/');
    return name && strcmp(name + 1, LIBRARY_FILE) == 0 && snprintf(path, PATH_MAX, "%s", loaded->dlpi_name) > 0;
}

static void find_packaged_copy(char path[PATH_MAX])
{
    Dl_info self;
    const char *file = dladdr(&library, &self) ? self.dli_fname : "", *slash = strrchr(file, '/');
    snprintf(path, PATH_MAX, "%.*s%s", slash ? (int)(slash + 1 - file) : 0, file, LIBRARY_FILE);
}

/* This runs at once, while a relative path to the FMU still holds and its folder is sure to be there. */
__attribute__((constructor)) static void load(void)
{
    char path[PATH_MAX];
    if (!dl_iterate_phdr(find_loaded_copy, path)) find_packaged_copy(path);
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    bool found = handle;
#define FIND(name) found = found && (library.name = dlsym(handle, "rtp_" #name));
    LIBRARY_FUNCTIONS(FIND)
    if (!found)
        snprintf(library_error, sizeof library_error, "the planner's library must be beside the FMU's binary: %s", dlerror());
}
