#include "app/remote/page/page_feed.h"

#include "app/remote/page/page_commands.h"
#include "app/remote/page/page_files.h"
#include "app/remote/page/page_meters.h"
#include "app/threads/clock.h"
#include "dsp/model/wording.h"

namespace fxrack {
namespace {

constexpr double meter_seconds = 1.0 / 30;
constexpr double idle_seconds = 3600;
constexpr double guest_search_seconds = 120;

// A part is sent when it is another object, so each answer stays the same one.
std::shared_ptr<const std::string> flag_part(bool is_set) {
    static const auto yes = std::make_shared<const std::string>("true");
    static const auto no = std::make_shared<const std::string>("false");
    return is_set ? yes : no;
}

}  // namespace

PageFeed::~PageFeed() {
    is_closing_ = true;
    bell_->ring();
    thread_.join();
}

void PageFeed::add(const std::shared_ptr<PageClient>& client) {
    const std::lock_guard lock(mutex_);
    clients_.push_back(client);
    bell_->ring();
}

void PageFeed::remove(const std::shared_ptr<PageClient>& client) {
    const std::lock_guard lock(mutex_);
    std::erase(clients_, client);
    bell_->ring();
}

void PageFeed::close_all() {
    for (const std::shared_ptr<PageClient>& client : clients()) client->close();
}

void PageFeed::list_files() {
    std::string text = files_part(list_library_files());
    const std::lock_guard lock(mutex_);
    if (*files_ != text) files_ = std::make_shared<const std::string>(std::move(text));
    bell_->ring();
}

std::vector<std::shared_ptr<PageClient>> PageFeed::clients() {
    const std::lock_guard lock(mutex_);
    return clients_;
}

void PageFeed::receive(PageClient& client, std::string_view message) {
    const std::shared_ptr<PageLedger>& ledger = client.ledger();
    if (!ledger->backlog.add()) return;
    const auto done = [ledger, bell = bell_](const Reply& reply) {
        ledger->note_done(reply.fault);
        bell->ring();
    };
    try {
        const std::shared_ptr<const View> view = rack_.view();
        if (!view) throw Error("the rack is still starting");
        PageRequest request = read_page_request(message, *view, client.number());
        if (request.lists_files) list_files();
        if (request.lists_guests) follows_guests_until_seconds_ = steady_seconds() + guest_search_seconds;
        request.call.done = done;
        rack_.call(std::move(request.call));
    } catch (const std::exception& cause) {
        done({.fault = cause.what()});
    }
}

void PageFeed::serve() {
    while (!is_closing_) {
        bell_->wait_seconds(idle_seconds);
        if (!clients().empty()) serve_clients();
    }
}

void PageFeed::serve_clients() {
    std::atomic<bool> has_view = false;
    const std::shared_ptr<void> watch = rack_.watch([&] {
        has_view = true;
        bell_->ring();
    });
    std::optional<PageMeters> meters;
    std::shared_ptr<const View> shown;
    PageParts parts;
    std::shared_ptr<const std::string> readings;
    std::shared_ptr<const std::vector<GuestListing>> guests;
    for (double due_seconds = 0; !is_closing_;) {
        bell_->wait_seconds(has_view ? due_seconds - steady_seconds() : idle_seconds);
        const std::vector<std::shared_ptr<PageClient>> present = clients();
        if (present.empty()) return;
        if (!has_view) continue;

        // Read before the View, which then shows at least what they count.
        std::vector<PageLedger::Progress> progress;
        progress.reserve(present.size());
        for (const std::shared_ptr<PageClient>& client : present) progress.push_back(client->ledger()->take());
        if (const std::shared_ptr<const View> view = rack_.view(); view != shown) {
            parts = page_parts(*view, shown.get(), parts);
            shown = view;
        }
        if (!meters) meters.emplace(*shown);
        if (const double now_seconds = steady_seconds(); now_seconds >= due_seconds) {
            due_seconds = (now_seconds - due_seconds < meter_seconds ? due_seconds : now_seconds) + meter_seconds;
            if (std::string text = meters->take(*shown, now_seconds); !text.empty())
                readings = std::make_shared<const std::string>(std::move(text));
        }
        parts["meters"] = readings;
        const bool follows_guests = steady_seconds() < follows_guests_until_seconds_;
        const auto found = follows_guests ? installed_guests() : nullptr;
        parts["seeks_plugins"] = flag_part(follows_guests && !found);
        if (found && std::exchange(guests, found) != found)
            parts["catalogue"] = std::make_shared<const std::string>(catalogue_part(*found));
        {
            const std::lock_guard lock(mutex_);
            parts["files"] = files_;
        }
        const auto whole = std::make_shared<const PageParts>(parts);
        for (std::size_t n = 0; n < present.size(); ++n) present[n]->offer(whole, progress[n]);
    }
}

}  // namespace fxrack
