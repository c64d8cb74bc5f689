// The effects that can be added: ours by family, then plug-ins by their class.
import {CatalogueEntry, Family} from "../protocol";
import {send} from "../rack/commands";
import {rack, strip_of} from "../rack/parts";
import {button} from "../widgets/button";
import {having, make, shown_if, span} from "../widgets/dom";
import {searchable} from "../widgets/search";
import {Close, open_sheet} from "../widgets/sheet";

const family_names: Record<Family, string> = {
    dynamics: "Dynamics",
    drive: "Drive",
    tone: "Tone",
    modulation: "Modulation",
    time: "Time",
    source: "Sources",
};

function heading_of(entry: CatalogueEntry): string {
    return entry.group ? `Plug-ins: ${entry.group}` : family_names[entry.family];
}

function in_order(): CatalogueEntry[] {
    const families = Object.keys(family_names);
    const rank = (entry: CatalogueEntry) => entry.group ? families.length : families.indexOf(entry.family);
    return [...rack.catalogue].sort((one, other) => rank(one) - rank(other) || one.group.localeCompare(other.group));
}

export function open_effects(strip_id: string, add: (effect: CatalogueEntry) => void): void {
    const row = (entry: CatalogueEntry, close: Close) => {
        const {name, summary, family} = entry;
        const element = button("item effect", () => {
            close();
            add(entry);
        }, span("name", name), span("detail", summary));
        return having(element, {"data-family": family, "aria-label": name, "aria-description": summary});
    };
    const effects = (close: Close) => searchable({
        name: "Search the effects",
        classes: "items",
        items: in_order,
        key_of: entry => entry.id,
        words_of: entry => `${entry.name} ${heading_of(entry)} ${entry.summary}`,
        heading_of,
        build: entry => row(entry(), close),
        when_empty: "There are no effects.",
    });
    const seeking =
        shown_if(() => rack.seeks_plugins, having(make("p", "note", "Looking for plug-ins…"), {role: "status"}));
    void send({command: "list_plugins"});
    open_sheet("Add an effect", close => [effects(close), seeking], () => strip_of(strip_id) !== undefined);
}
