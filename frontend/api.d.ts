// The parts of the API's answers that the pages read. /api/schema/ is the full description.

/** West, south, east, north. West is greater than east across 180 degrees. */
type Bounds = [number, number, number, number];
type LonLat = [number, number];

interface Page<Item> {
  results: Item[];
  next?: string | null;
}

interface LegendClass {
  value: number | null;
  label: string;
  colour: string;
  pattern: "solid" | "hatch" | "dots";
}

interface Layer {
  name: string;
  title: string;
  description: string;
  group: string;
  unit: string;
  kind: "classes" | "continuous" | "flags" | "image";
  for_pilots: boolean;
  takes_altitude: boolean;
  legend: { classes: LegendClass[]; stops: { value: number; colour: string }[] };
}

interface Scene {
  id: string;
  platform: string;
  instrument: string;
  sector: string;
  time: string;
  revision: number;
  bounds: Bounds;
  model_data: boolean;
  thinned: boolean;
  layers_not_kept: string[];
}

interface CataloguedScene extends Scene {
  sample: boolean;
  tiles: string;
  links: { stac: string };
  provenance: { code_version: string };
}

interface Mosaic {
  address: string;
  at: string | null;
  time: string | null;
  oldest_time: string | null;
  last_image_time: string | null;
  age_seconds: number | null;
  stale: boolean;
  sample: boolean;
  bounds: Bounds | null;
  layers: string[];
  tiles: string;
  scenes: Scene[];
}

interface OutlookEntry {
  name: string;
  label: string;
  colour: string;
  pattern: "solid" | "hatch" | "dots" | "grid" | "speckle";
}

interface OutlookLayer {
  name: string;
  title: string;
  meaning: string;
  entries: OutlookEntry[];
}

interface SourceAge {
  source: string;
  time: string | null;
  age_minutes: number | null;
}

interface Outlook {
  present: string;
  stale: boolean;
  sample: boolean;
  preparing: boolean;
  region: Bounds | null;
  calibrated: boolean;
  forecast_until: string | null;
  sources: SourceAge[];
  notes: string[];
  version: string;
  tiles: string;
  layers: OutlookLayer[];
}

interface Graded {
  status: "ok" | "unknown" | "no_data" | "below_ground";
  chance: number | null;
  moderate_chance: number | null;
  large_drops: number | null;
  severity: "none" | "trace" | "light" | "moderate" | "severe" | null;
  temperature_c: number | null;
}

interface ProfileLevel extends Graded {
  altitude_ft: number;
}

interface IcingAnswer extends Graded {
  time: string;
  altitude_ft: number | null;
  base_ft: number | null;
  top_ft: number | null;
  basis: "observed" | "nowcast" | "forecast" | null;
  calibrated: boolean;
  ground_ft: number;
  freezing_levels_ft: number[] | null;
  profile: ProfileLevel[];
  by_source: (SourceAge & Graded)[];
  notes: string[];
}

interface Advisory {
  kind: string;
  base_ft: number | null;
  top_ft: number | null;
  base_is_freezing_level: boolean;
  start: string;
  end: string;
  text: string;
  geometry: GeoJSON.Geometry;
}

interface Advisories {
  time: string;
  /** Why there may be others. */
  notice: string | null;
  results: Advisory[];
}

interface Slab {
  base_ft: number;
  top_ft: number;
}

interface Band extends Slab {
  threat: number;
}

interface Profile {
  threat: number;
  terrain_ft: number | null;
  freezing_level_ft: number | null;
  clouds: Slab[];
  bands: Band[];
}

interface Column extends Profile {
  headline: string;
  base_ft: number | null;
  top_ft: number | null;
  source: string | null;
  large_drops: boolean;
  confidence: string | null;
  confidence_reasons: string[];
  why_unknown: string | null;
  at_altitude: string | null;
}

interface PointAnswer {
  image: Pick<Scene, "platform" | "time" | "thinned" | "layers_not_kept"> | null;
  values: Record<string, number | number[] | null>;
  altitude_ft: number | null;
  threat_at_altitude: number | null;
  column: Column;
}

interface AreaAnswer {
  levels: { altitude_ft: number; icing: number; moderate_or_greater: number; unknown: number }[];
  patches: (Slab & { lat: number; lon: number; share: number })[];
}

interface Place {
  name: string;
  label: string;
  city: string;
  state: string;
  country: string;
  lat: number;
  lon: number;
}

interface Verdict {
  verdict: "icing" | "no_icing" | "unknown";
  verdict_at_altitude: "icing" | "no_icing" | "unknown" | null;
  intensity: "light" | "moderate_or_greater" | null;
  base_ft: number | null;
  top_ft: number | null;
}

interface PilotReport {
  id: number;
  raw: string;
  time: string;
  lat: number;
  lon: number;
  altitude_ft: number | null;
  urgent: boolean;
  aircraft: string | null;
  temperature_c: number | null;
  intensity: string | null;
  ice_base_ft: number | null;
  ice_top_ft: number | null;
  icing: { intensity: string | null; type: string | null; base_ft: number | null; top_ft: number | null }[];
  satellite: { minutes_apart: number; blended_threat: Verdict | null } | null;
}

interface Rate {
  value: number | null;
  low: number | null;
  high: number | null;
  count: number;
}

type Skill = Record<"pody" | "podn" | "pofa" | "ss" | "tss", Rate>;

interface Scores {
  table: Record<"yy" | "yn" | "ny" | "nn" | "unknown_yes" | "unknown_no", number>;
  intensity_table: Record<`${"light" | "moderate"}_as_${"light" | "moderate"}`, number>;
  unknown_share: Rate;
  podl: Rate;
  podm: Rate;
  without_unknown: Skill;
  unknown_as_miss: Skill;
}

interface ScoredGroup {
  layer: string;
  group: Record<string, string>;
  column: Scores;
  altitude: Scores;
}

interface WaterPathBin extends Record<"none" | "light" | "moderate_or_greater", number> {
  min_g_m2: number;
  max_g_m2: number | null;
}

interface WaterPathThreshold {
  threshold_g_m2: number;
  podl: number;
  podm: number;
  count: number;
}

interface Verification {
  matches: number;
  confidence: number;
  results: ScoredGroup[];
  water_path: { bins: WaterPathBin[]; best_threshold: WaterPathThreshold | null; threshold_splits: boolean };
}

interface Match {
  report: number;
  scene: string;
  scene_pruned: boolean;
  layer: string;
  raw: string;
  time: string;
  lat: number;
  lon: number;
  scored_altitude_ft: number | null;
  observed: "none" | "light" | "moderate_or_greater" | null;
  outcome: "hit" | "miss" | "false_alarm" | "correct_negative" | "unknown" | null;
}

type ChanceScoreName = "auc" | "brier" | "brier_skill" | "pody" | "podn" | "tss" | "volume";

interface SourceScores extends Record<ChanceScoreName, Rate> {
  source: string;
  curve?: Record<"threshold" | "pody" | "pofd" | "volume", number | null>[];
  reliability?: { chance: number; observed: Rate }[];
}

interface Judged {
  reports: number;
  days: number;
  enough: boolean;
  winner: string | null;
}

interface SideBySide extends Judged {
  scores: SourceScores[];
}

interface Duel extends Judged, Record<"auc" | "rival_auc" | "auc_difference", Rate> {
  rival: string;
}

interface OutlookMiss {
  report: number;
  raw: string;
  time: string;
  known_at: string;
  lat: number;
  lon: number;
  altitude_ft: number;
  chances: Record<string, number | null>;
  pruned: string[];
}

interface Fit {
  id: number;
  adopted: boolean;
  train_start: string;
  train_end: string;
  test_start: string;
  test_end: string;
  scores: Record<"brier" | "current_brier", Rate>;
  reason: string;
}

interface Scoreboard {
  headline: string;
  notes: string[];
  start: string | null;
  end: string | null;
  event: "any" | "moderate";
  lead_minutes: number;
  threshold: number;
  confidence: number;
  reports: number;
  days: number;
  rivals: Duel[];
  together: SideBySide;
  no_answer: { source: string; lead_minutes: number; share: number | null }[];
  splits: Record<string, (SideBySide & { group: string })[]>;
  misses: OutlookMiss[];
  fit: number | null;
  pinned: boolean;
  fits: Fit[];
}
