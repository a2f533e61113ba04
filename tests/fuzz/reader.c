/* A libFuzzer target for the reader that FUZZ_READER names. The readers are Lua, so a line hook reports their
 * coverage. */
#include <script/bindings.h>

#include <stdlib.h>

#define COUNTERS 65536

__attribute__((section("__libfuzzer_extra_counters"))) static uint8_t counters[COUNTERS];
static lua_State *L;

static void count_line(lua_State *state, lua_Debug *line) {
    lua_getinfo(state, "S", line);
    counters[(line->srclen * 7919 + (size_t)line->currentline) % COUNTERS]++;
}

static void must(int status) {
    if (status != LUA_OK) {
        (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
        abort();
    }
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void)count;
    L = luaL_newstate();
    script_open(L, (*arguments)[0]);
    must(luaL_dofile(L, TARGETS));
    lua_sethook(L, count_line, LUA_MASKLINE, 0);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    lua_pushvalue(L, -1);
    lua_pushlstring(L, (const char *)bytes, size);
    must(lua_pcall(L, 1, 0, 0));
    return 0;
}
