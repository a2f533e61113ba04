/* Loading, listing and checking plugins. */
#include "bindings.h"

#include <check/check.h>

static int load_library(lua_State *L) {
    fb_error error;
    if (registry_load(luaL_checkstring(L, 1), &error))
        return push_failure(L, &error);
    lua_pushboolean(L, true);
    return 1;
}

static void push_params(lua_State *L, const fb_param *params) {
    static const char *const types[] = {"integer", "real", "boolean", "choice", "text", "reals"};
    lua_newtable(L);
    for (const fb_param *param = params; param && param->name; param++) {
        lua_newtable(L);
        set_string(L, "name", param->name);
        set_string(L, "type", types[param->type]);
        set_string(L, "initial", param->initial);
        set_string(L, "help", param->help);
        set_string(L, "choices", param->choices);
        set_boolean(L, "required", param->required);
        if (param->min != 0 || param->max != 0) {
            set_number(L, "min", param->min);
            set_number(L, "max", param->max);
        }
        lua_rawseti(L, -2, param - params + 1);
    }
}

static void describe_codec(lua_State *L, const plugin *p) {
    static const char *const features[] = {"power_of_two", "info_set", "precoder",
                                           "systematic",   "maxlog16", "maxlog8"};
    for (unsigned bit = 0; bit < sizeof features / sizeof *features; bit++)
        set_boolean(L, features[bit], p->codec.features >> bit & 1);
    set_boolean(L, "list", p->list.size);
    set_boolean(L, "genie", p->genie.size);
    set_boolean(L, "rate_matching", p->rate_matching.size);
    set_string(L, "methods", p->bit_channels.methods);
}

static int list_plugins(lua_State *L) {
    lua_Integer count = 0;
    lua_newtable(L);
    for (const plugin *p = registry_first(); p; p = p->next) {
        lua_newtable(L);
        set_string(L, "name", p->head.name);
        set_string(L, "kind", kind_name(p->head.kind));
        set_string(L, "version", p->head.version ? p->head.version : "");
        set_string(L, "summary", p->head.summary ? p->head.summary : "");
        set_string(L, "path", p->path);
        set_string(L, "build", p->build.text);
        push_params(L, p->head.params);
        lua_setfield(L, -2, "params");
        if (p->head.kind == FB_CODEC)
            describe_codec(L, p);
        if (p->head.kind == FB_CHANNEL) {
            set_string(L, "axis", p->channel.axis);
            set_number(L, "min", p->channel.min);
            set_number(L, "max", p->channel.max);
            set_boolean(L, "binary", p->channel.binary);
        }
        lua_rawseti(L, -2, ++count);
    }
    return 1;
}

static int try_library(lua_State *L) {
    fb_error error;
    if (check_loading(luaL_checkstring(L, 1), luaL_checknumber(L, 2), &error))
        return push_failure(L, &error);
    lua_pushboolean(L, true);
    return 1;
}

static int run_check(lua_State *L) {
    check_subject subject = {.n = (size_t)luaL_optinteger(L, 4, 0), .k = (size_t)luaL_optinteger(L, 5, 0)};
    const size_t index = check_size(L, 2) - 1;
    const double seconds = luaL_checknumber(L, 3);
    subject.choice = to_json(L, 1);
    subject.plugin = registry_find(json_string_value(json_object_get(subject.choice, "plugin")));
    const char *name = subject.plugin ? check_name(subject.plugin, index) : NULL;
    fb_error error;
    if (!name)
        return 0;
    lua_pushstring(L, name);
    lua_pushstring(L, check_run(&subject, index, seconds, &error) ? error.message : NULL);
    return 2;
}

void bind_plugins(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"load_library", load_library},
        {"plugins", list_plugins},
        {"try_library", try_library},
        {"check", run_check},
        {0},
    };
    luaL_setfuncs(L, functions, 0);
}
