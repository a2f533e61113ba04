/* Loading plugins, and asking them what needs no whole link. */
#include "bindings.h"

#include <check/check.h>
#include <theory/capacity.h>

#include <stdlib.h>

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

static int parity_bits(lua_State *L) {
    fb_setup setup = {.k = check_size(L, 2), .memory_limit = SIZE_MAX};
    instance outer;
    fb_error error;
    if (instance_create(&outer, to_json(L, 1), FB_OUTER, setup, &error))
        return push_failure(L, &error);
    lua_pushinteger(L, (lua_Integer)outer.plugin->outer.parity_bits(outer.self));
    instance_destroy(&outer);
    return 1;
}

static fb_status open_modem(const json_t *choice, instance *modem, fb_modem_info *info, fb_error *error) {
    return instance_create(modem, choice, FB_MODEM, (fb_setup){.memory_limit = SIZE_MAX}, error)
               ? FB_FAILED
               : modem_info(modem, info, error);
}

static int describe_modem(lua_State *L) {
    float *points = new_scratch(L, 2 << MAX_LABEL_BITS, sizeof *points);
    instance modem;
    fb_modem_info info;
    fb_error error;
    bool failed =
        open_modem(to_json(L, 1), &modem, &info, &error) || modem_points(&modem, &info, points, &error);
    instance_destroy(&modem);
    if (failed)
        return push_failure(L, &error);
    lua_newtable(L);
    set_integer(L, "bits", info.bits);
    set_integer(L, "dimensions", info.dimensions);
    set_integer(L, "symbols_per_use", info.symbols_per_use);
    set_boolean(L, "multilevel", info.multilevel);
    push_floats(L, points, info.dimensions << info.bits);
    lua_setfield(L, -2, "points");
    return 1;
}

static int equivocations(lua_State *L) {
    fb_setup setup = {.noise = luaL_checknumber(L, 3), .memory_limit = SIZE_MAX};
    const json_t *modem_choice = to_json(L, 1), *channel_choice = to_json(L, 2);
    instance modem, channel = {0};
    fb_modem_info shape = {0};
    information found;
    fb_error error;
    bool failed = open_modem(modem_choice, &modem, &shape, &error);
    setup.dimensions = shape.dimensions;
    setup.symbols_per_use = shape.symbols_per_use;
    failed = failed || instance_create(&channel, channel_choice, FB_CHANNEL, setup, &error) ||
             capacity_compute(&modem, &channel, &found, &error);
    instance_destroy(&modem);
    instance_destroy(&channel);
    if (failed)
        return push_failure(L, &error);
    lua_newtable(L);
    push_reals(L, found.staged, shape.bits);
    lua_setfield(L, -2, "staged");
    push_reals(L, found.separate, shape.bits);
    lua_setfield(L, -2, "separate");
    set_number(L, "variance", found.variance);
    set_number(L, "state_variance", found.state_variance);
    set_boolean(L, "memory", found.memory);
    set_number(L, "gaussian_sigma", found.gaussian_sigma);
    return 1;
}

/* For the extensions that need no instance. The caller frees *values. */
static fb_status bare_setup(const json_t *choice, size_t n, const plugin **codec, fb_value **values,
                            fb_setup *setup, fb_error *error) {
    fb_status status = choice_read(choice, FB_CODEC, codec, values, error);
    *setup = (fb_setup){.size = sizeof *setup, .values = *values, .n = n};
    return status;
}

static int bit_channels(lua_State *L) {
    const char *method = luaL_checkstring(L, 2);
    size_t n;
    const double *channel = check_reals(L, 3, &n);
    double *score = new_scratch(L, n, sizeof *score), *probability = new_scratch(L, n, sizeof *probability);
    const plugin *p;
    fb_value *values;
    fb_setup setup;
    fb_error error = {"the codec has no bit-channel extension"};
    bool failed =
        bare_setup(to_json(L, 1), n, &p, &values, &setup, &error) || !p->bit_channels.size ||
        GUARDED(p, &error, p->bit_channels.evaluate(&setup, method, channel, score, probability, &error));
    free(values);
    if (failed)
        return push_failure(L, &error);
    push_reals(L, score, n);
    push_reals(L, probability, n);
    return 2;
}

static int match_rate(lua_State *L) {
    const size_t n = check_size(L, 2), count = check_size(L, 4);
    const bool shorten = lua_toboolean(L, 3);
    uint32_t *lists = new_scratch(L, 2 * count, sizeof *lists);
    const plugin *p;
    fb_value *values;
    fb_setup setup;
    fb_error error = {"the codec has no rate-matching extension"};
    bool failed =
        bare_setup(to_json(L, 1), n, &p, &values, &setup, &error) || !p->rate_matching.size ||
        GUARDED(p, &error, p->rate_matching.choose(&setup, shorten, count, lists, lists + count, &error));
    free(values);
    if (failed)
        return push_failure(L, &error);
    for (size_t list = 0; list < 2; list++) {
        lua_newtable(L);
        for (size_t i = 0; i < count; i++) {
            lua_pushboolean(L, true);
            lua_rawseti(L, -2, lists[list * count + i]);
        }
    }
    return 2;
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
        {"parity_bits", parity_bits},
        {"modem", describe_modem},
        {"equivocations", equivocations},
        {"bit_channels", bit_channels},
        {"match_rate", match_rate},
        {"try_library", try_library},
        {"check", run_check},
        {0},
    };
    luaL_setfuncs(L, functions, 0);
}
