#include "app/cli/plugins.h"

#include <fmt/core.h>

#include "app/cli/lists.h"
#include "app/control/edits/edits.h"
#include "app/documents/json_fields.h"
#include "app/hosting/catalogue.h"
#include "app/hosting/scan/scanner.h"
#include "app/terminal/report.h"

namespace fxrack {
namespace {

Json listing_to_json(const GuestListing& plugin) {
    Json object{{"id", plugin.id}, {"name", plugin.name}, {"class", plugin.class_name}};
    if (!plugin.problem.empty()) object["problem"] = plugin.problem;
    return object;
}

void describe_plugin(const std::string& id, bool as_json) {
    const std::string guest_id = is_guest_id(id) ? id : std::string(guest_prefix) + id;
    const EffectType& type = require_effect(guest_id);
    std::fputs((as_json ? effect_as_json(type) : effect_as_text(type)).c_str(), stdout);
    if (as_json) return;
    for (const Param& file : type.guest->files) print_line(fmt::format("  {:<18}a path: {}", file.id, file.name));
    for (const StockSetting& setting : type.stock) print_line("  stock setting: " + setting.name);
}

}  // namespace

std::optional<int> begin_hosting(std::span<const char* const> arguments) {
    if (arguments.size() > 1 && arguments[1] == lv2::scanner_flag)
        return lv2::scan(arguments.size() > 2 ? arguments[2] : "");
    lv2::host_plugins(lv2::this_program);
    return std::nullopt;
}

void list_plugins(const std::string& id, bool as_json) {
    if (!id.empty()) return describe_plugin(id, as_json);
    const lv2::Survey survey = lv2::host_plugins(lv2::this_program).survey();
    for (const std::string& line : survey.warnings) print_warning(line);
    Json list = Json::array();
    for (const GuestListing& plugin : survey.plugins) {
        list.push_back(listing_to_json(plugin));
        if (as_json) continue;
        print_line(fmt::format("{:<14}{}  {}{}{}", plugin.class_name, plugin.name, plugin.id,
                               plugin.problem.empty() ? "" : "  cannot be used: ", plugin.problem));
    }
    if (as_json) fmt::print("{}\n", list.dump(1));
    if (!as_json && list.empty()) print_note("no LV2 plug-ins are installed");
}

}  // namespace fxrack
