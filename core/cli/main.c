/* The program: it sets the process up, and hands the command line to the Lua module fec.cli. */
#include <base/interrupt.h>
#include <script/bindings.h>
#include <sim/cluster.h>

#include <limits.h>
#include <lualib.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The home folder lies beside the program in a build tree, and beside its bin/ once installed. */
static const char *push_home(lua_State *L, const char *program) {
    const int folder = (int)(strrchr(program, '/') - program);
    for (int installed = 0; installed < 2; installed++) {
        char candidate[PATH_MAX + 64], home[PATH_MAX];
        (void)snprintf(candidate, sizeof candidate, "%.*s/%s" FECBENCH_HOME, folder, program, installed ? "../" : "");
        if (realpath(candidate, home))
            return lua_pushstring(L, home);
    }
    luaL_error(L, "the folder " FECBENCH_HOME " is missing beside %s", program);
    return NULL;
}

/* Finds the module's files by joining names, as package.path cannot hold a folder with ';' or '?' in it. */
static int search_home(lua_State *L) {
    const char *name = luaL_checkstring(L, 1);
    if (strcmp(name, "fec") != 0 && strncmp(name, "fec.", 4) != 0)
        return 0;
    const char *home = lua_tostring(L, lua_upvalueindex(1)), *relative = luaL_gsub(L, name, ".", "/");
    const char *path = lua_pushfstring(L, "%s/lua/%s.lua", home, relative);
    if (access(path, F_OK) != 0)
        path = lua_pushfstring(L, "%s/lua/%s/init.lua", home, relative);
    if (access(path, F_OK) != 0)
        return 0;
    return luaL_loadfilex(L, path, "t") == LUA_OK ? 1 : lua_error(L);
}

/* Puts the searcher second, after the preloaded modules, so that no file in the current folder stands in. */
static void add_searcher(lua_State *L, const char *home) {
    lua_getglobal(L, "table");
    lua_getfield(L, -1, "insert");
    lua_getglobal(L, "package");
    lua_getfield(L, -1, "searchers");
    lua_remove(L, -2);
    lua_pushinteger(L, 2);
    lua_pushstring(L, home);
    lua_pushcclosure(L, search_home, 1);
    lua_call(L, 3, 0);
}

static int protected_main(lua_State *L) {
    char **arguments = lua_touserdata(L, 1), program[PATH_MAX];
    if (!realpath("/proc/self/exe", program) && !realpath(arguments[0], program))
        return luaL_error(L, "the program cannot find its own file");
    luaL_openlibs(L);
    const char *home = push_home(L, program);
    luaL_requiref(L, "fec.core", open_core, 0);
    set_string(L, "home", home);
    set_string(L, "program", program);
    add_searcher(L, home);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "fec.cli");
    lua_call(L, 1, 1);
    lua_newtable(L);
    for (int i = 1; arguments[i]; i++) {
        lua_pushstring(L, arguments[i]);
        lua_rawseti(L, -2, i);
    }
    lua_call(L, 1, 1);
    return 1;
}

int main(int count, char **arguments) {
    fb_error error = {"out of memory"};
    (void)count;
    lua_State *L = cluster_join(&error) ? NULL : luaL_newstate();
    if (!L) {
        (void)fprintf(stderr, "fecbench: %s\n", error.message);
        return EXIT_FAILURE;
    }
    guard_install();
    interrupt_install();
    (void)signal(SIGXFSZ, SIG_IGN); /* a file size limit is then an error like a full disk */
    lua_pushcfunction(L, protected_main);
    lua_pushlightuserdata(L, arguments);
    int status = EXIT_FAILURE;
    if (lua_pcall(L, 1, 1, 0) == LUA_OK)
        status = (int)lua_tointeger(L, -1);
    else
        (void)fprintf(stderr, "fecbench: %s\n", lua_tostring(L, -1));
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("fecbench: standard output");
        status = EXIT_FAILURE;
    }
    lua_close(L);
    cluster_leave();
    if (interrupted())
        _exit(EXIT_INTERRUPTED); /* workers may still be in a decoder */
    return status;
}
