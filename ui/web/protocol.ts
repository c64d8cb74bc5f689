// What the page and the rack say to each other, as JSON over the WebSocket at /socket?key=KEY. The other end is
// app/remote/page/page_parts.cpp and page_commands.cpp. Positions, scenes and entries count from 1.

// A value is a number in the parameter's unit: for a choice its index, for a switch 0 or 1.
export interface Param {
    id: string;
    name: string;
    kind: "number"|"integer"|"choice"|"switch"|"action";
    unit: string;
    min: number;
    max: number;
    is_logarithmic: boolean;
    initial: number;
    choices: string[];
    help: string;
    is_foreign: boolean;  // a plug-in's, whose id and choices say nothing of what it means
}

export type Family = "dynamics"|"drive"|"tone"|"modulation"|"time"|"source";
export type FileKind = "response"|"capture"|"track"|"loop"|"guest";

export interface CatalogueEntry {
    id: string;
    name: string;
    family: Family;
    summary: string;
    first_stock?: string;  // the setting that it is added in
    group: string;         // a plug-in's class; empty for our own effects
}

export interface Effect {
    name: string;
    family: Family;
    params: Param[];
    stock: string[];  // the player's own too
    file: FileKind|null;
}

// The targets that no effect brings. A slot's and a strip's follow its id and a dot.
export interface Tables {
    slot: Param[];   // on, link, input_link, output_link, invert, input_gain, output_gain
    strip: Param[];  // level, pan, mute, virtual_mic
    send: Param;     // STRIP.send.OTHER
    rack: Param[];   // tempo, master.level, tap, preset.next, ...
}

export interface Slot {
    effect: string;
    name: string;  // the player's, or else the effect's
    problem: string;
    file: string;                                            // its last name
    more_files: {id: string, name: string, file: string}[];  // a plug-in's
    facts: [string, string][];
    values: Record<string, number|[number, number]>;  // by parameter; a pair while its group is unlinked
}

export interface Strip {
    id: string;
    name: string;          // may be empty
    input: number[]|null;  // null for the default input
    output: number[];
    pinned: boolean;
    slots: string[];
    values: Record<string, number>;  // by parameter, and "send.OTHER" for each send that it has
}

export interface Status {
    name: string;
    source: string;  // its name in the library, if it is from there
    is_unsaved: boolean;
    saves_in_place: boolean;  // else it needs a name, for the library
    can_undo: boolean;
    can_redo: boolean;
    is_loading: boolean;
    scenes: string[];  // a name may be empty
    scene: number;     // 0 for none
    is_scene_changed: boolean;
    dropped_edits: string;           // the preset whose edits `restore_edits` brings back, or empty
    deleted_preset: string;          // likewise for `restore_preset`
    values: Record<string, number>;  // by the rack's targets
}

export interface Setlist {
    name: string;
    file: string;       // as in `files`; empty if it is not in the library
    entries: string[];  // their names; without any, next and previous walk the library
    entry: number;      // 0 for none
    is_editable: boolean;
    others: {name: string, file: string}[];  // all those of the library
}

export type MappingOwner = "preset"|"setlist"|"user";

export interface Midi {
    learning: string;  // the target that waits for a control
    // As the window words them, such as "CC 11", "a latching switch" and "Delay · Mix".
    mappings: {owner: MappingOwner, number: number, target: string, control: string, kind: string, label: string}[];
    learnt: string;  // a sentence on what the last `learn` took the control for
}

// Empty and 0 leave the choice to the system.
export interface Audio {
    api: string;
    input: string;
    output: string;
    rate_hz: number;
    block_frames: number;
}

export interface Settings {
    audio: Audio;
    default_input: number[];
    input_dbu: number|null;
    midi_ports: string[];  // empty for all hardware
    midi_outputs: string[];
    tuner_mutes: boolean;
}

export type InputSource = "live"|"muted"|"demo";

export interface Device {
    is_open: boolean;
    fault: string;
    audio: Audio;  // what is really in use
    inputs: number;
    outputs: number;
    round_trip_ms: number;
    source: InputSource;
}

// As of the last `list_devices`.
export interface Devices {
    apis: string[];
    audio: {api: string, name: string, inputs: number, outputs: number, rates_hz: number[]}[];
    midi_ports: string[];
    midi_outputs: string[];
}

export type Transport = "empty"|"stopped"|"playing"|"recording"|"overdubbing";

// Peaks since the last, from -60 to 6 dB. They come 30 times a second while they move, and once a second otherwise.
export interface Meters {
    count: number;
    clock_seconds: number;
    master_db: [number, number];
    strips_db: Record<string, number>;  // their inputs
    slots: Record<string, {output_db: number, reduction_db: number}>;
    // Of each looper and player; `playhead` runs from 0 to 1.
    transports: Record<string, {transport: Transport, playhead: number, length_seconds: number}>;
    tuner: {note: string, cents: number, hz: number}|null;  // while the switch `tuner` is on and it hears a note
    is_on_beat: boolean;
    load: number;  // 0 to 1
    dropouts: number;
}

export interface Parts {
    tables: Tables;
    catalogue: CatalogueEntry[];
    seeks_plugins: boolean;  // from "list_plugins" until the catalogue first has them
    status: Status;
    strips: Strip[];
    library: {name: string, group: string, is_factory: boolean}[];
    setlist: Setlist;
    midi: Midi;
    settings: Settings;
    device: Device;
    devices: Devices;
    notices: {number: number, is_fault: boolean, text: string}[];  // newest last
    // Within the library, such as "files/4x12.wav". A response, a track and a loop are all "audio".
    files: {file: string, kind: "audio"|"capture"}[];
    meters: Meters;
    [slot: `slot:${string}`]: Slot;
    [effect: `effect:${string}`]: Effect;  // of each slot whose effect is known
}

type Changes = {
    [Name in keyof Parts]?: Parts[Name]|null
};

// The first has every part, and each later one those that have changed; null takes a part away.
export interface Update extends Changes {
    done?: number;      // how many of this page's commands have their outcome in the parts so far
    faults?: string[];  // why any were refused
}

// What goes with each command.
interface Details {
    // Text is read as typed: "1.2k". A run with one `gesture` other than 0, such as a drag, is one undo step.
    set: {target: string, value: number|string, gesture?: number};
    do: {target: string};
    learn: {target: string};  // empty stops learning
    add: {strip: string, position: number, effect: string, stock?: string};
    remove: {id: string};
    duplicate: {id: string};
    reset: {id: string};
    hear: {id: string};  // the tuner's strip
    move: {id: string, position: number, strip?: string};
    rename: {id: string, name: string};
    stock: {id: string, stock: string};
    keep_stock: {id: string, stock: string};
    file: {id: string, file: string, which?: string};  // empty takes it away; `which` is an id of `more_files`
    seek: {id: string, share: number};
    configure_strip: {id: string, name: string, input: number[]|null, output: number[], pinned: boolean};
    store_scene: {number: number};
    remove_scene: {number: number};
    rename_scene: {number: number, name: string};
    go_to_entry: {number: number};
    dismiss: {number: number};
    forget_mapping: {owner: MappingOwner, number: number};
    preset: {name: string};
    delete_preset: {name: string};
    save_as: {name: string, overwrite: boolean};
    open_setlist: {file: string};
    // A number keeps that entry of the present setlist, and a name is a preset of the library.
    edit_setlist: {name: string, entries: (number|string)[]};
    settings: {settings: Partial<Settings>};
    input: {source: InputSource};
}

type Bare = "undo"|"redo"|"save"|"new_preset"|"new_setlist"|"add_strip"|"restore_edits"|"restore_preset"|"list_devices"|
    "list_files"|"list_plugins";

type Commands = {
    [Name in keyof Details]: Details[Name]&Record<"command", Name>
};

// With `seen_seconds` beside it, the last `clock_seconds` that the page has had, it is refused once that is 3 s old.
export type Command = Commands[keyof Details]|Record<"command", Bare>;

// Beside the socket:
// - GET /check?key=KEY answers 204, or 403 for a wrong key, or 503 while there is no room for another page.
// - POST /upload?key=KEY&name=NAME takes a file's bytes: audio, a .nam capture, or a .zip bundle, which is opened at
//   once. The answer is this, with status 200 or an error's.
export type Uploaded = Record<"file", string>|Record<"fault", string>;
export const most_upload_bytes = 256 * 1024 * 1024;
