// The parts of /api/v1/flight/ that the briefing reads.

type IceGrade = "trace" | "light" | "ungraded" | "moderate" | "severe";
type FlightCondition = IceGrade | "none" | "unknown";
type AircraftFigure = "speed_kt" | "climb_fpm" | "descent_fpm" | "ceiling_ft";

/** What a link holds of a flight besides its route and time. The server checks the values. */
type FlightChoices = Partial<Record<AircraftFigure | "aircraft" | "cruise_ft" | "inputs", string>>;

interface Aircraft extends Record<AircraftFigure, number> {
  name: string;
  label: string;
}

interface FlightOptions {
  aircraft: Aircraft[];
  example: { path: string; altitude_ft: number; departure: string; aircraft: string } | null;
}

interface RouteSpan {
  start_nm: number;
  end_nm: number;
}

interface FlightPiece extends RouteSpan {
  start_ft: number;
  end_ft: number;
  start: string;
  end: string;
}

interface IceStretch extends FlightPiece {
  where: string;
  minutes_in_ice: number;
  severity: IceGrade;
  has_ungraded: boolean;
  has_large_drops: boolean;
  way_out: { words: string };
}

interface FlightEnd {
  name: string;
  freezing_precipitation: "reported" | "possible" | "not_reported" | "unknown";
  metar: { raw: string } | null;
}

interface ReportedLayer {
  intensity: string | null;
  base_ft: number | null;
  top_ft: number | null;
}

interface FlightReport extends Pick<PilotReport, "id" | "raw" | "time" | "intensity" | "urgent"> {
  layers: ReportedLayer[];
  distance_nm: number;
  offset_nm: number;
  age_minutes: number;
  severity_on_path: IceGrade | null;
}

interface FlightAdvisory extends Advisory {
  spans: RouteSpan[];
  minutes_inside: number;
}

interface SectionColumn extends RouteSpan {
  lat: number;
  lon: number;
  time: string;
  terrain_ft: number;
  temperature_c: (number | null)[];
  freezing_levels_ft: number[];
  clouds: (Slab & { source: "satellite" | "model" })[];
  bands: (Slab & { condition: FlightCondition; large_drops: boolean })[];
}

interface FlightSection {
  top_ft: number;
  temperature_altitudes_ft: number[];
  image_time: string | null;
  columns: SectionColumn[];
}

interface PlanCell {
  altitude_ft: number;
  departure: string;
  minutes_in_ice: number;
  minutes_unknown: number;
  condition: FlightCondition;
  has_large_drops: boolean;
  in_advisory: boolean;
  is_filed: boolean;
}

interface PlanGrid {
  departures: string[];
  cells: PlanCell[][];
  best: PlanCell | null;
  words: string;
}

interface Flight {
  verdict: "icing" | "no_icing_expected" | "incomplete";
  summary: string;
  warnings: string[];
  understood: string;
  tables: { words: string; age_days: number | null; is_current: boolean };
  aircraft: Aircraft;
  altitude_ft: number;
  corridor_nm: number;
  departure: string;
  arrival: string;
  distance_nm: number;
  minutes: number;
  tailwind_kt: number | null;
  lowest_clear_ft: number;
  terrain_note: string;
  waypoints: (Place & { distance_nm: number; via: string })[];
  minutes_in_ice: number;
  minutes_in_ice_by_phase: Record<"climb" | "cruise" | "descent", number>;
  minutes_unknown: number;
  minutes_unknown_beside_ice: number;
  sources: string[];
  stretches: IceStretch[];
  profile: (FlightPiece & { phase: "climb" | "cruise" | "descent"; condition: FlightCondition })[];
  ends: FlightEnd[];
  reports: FlightReport[];
  advisories: FlightAdvisory[];
  section: FlightSection;
  plans: PlanGrid | null;
  known_at: string | null;
  inputs_are_gone: boolean;
  pin: Record<AircraftFigure | "altitude_ft" | "corridor_nm", number> &
    Record<"path" | "departure" | "aircraft" | "known_at" | "inputs", string>;
}
