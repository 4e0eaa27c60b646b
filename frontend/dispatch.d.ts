// What /api/v1/flights/ gives, as far as the dispatch page reads it.

type WatchStatus = "over" | "unknown" | "within";

interface WatchPlan {
  name: string;
  path: string;
  aircraft: string;
  altitude_ft: number;
  speed_kt: number | null;
  departure: string;
  limit: string;
}

interface WatchBriefing {
  summary: string;
  worst: FlightCondition;
  concerns: string[];
  warnings: string[];
  distance_nm: number | null;
  strip: (RouteSpan & { condition: FlightCondition })[];
  reports: { distance_nm: number; condition: IceGrade; raw: string }[];
}

interface FlightChange {
  id: number;
  time: string;
  status: WatchStatus;
  words: string;
}

interface WatchedFlight extends WatchPlan {
  id: number;
  board: number;
  arrival: string;
  status: WatchStatus;
  summary: string;
  briefed_at: string | null;
  is_stale: boolean;
  is_replay: boolean;
  is_clearing: boolean;
  ended_at: string | null;
  removed_by: string;
  briefing: WatchBriefing | null;
  briefing_url: string;
  changes: FlightChange[];
  change_count: number;
  undelivered: number;
}

interface BoardAlert {
  id: string;
  time: string;
  title: string;
  deliveries: {
    destination: string;
    state: "waiting" | "sent" | "failed";
    attempts: number;
    error: string;
  }[];
}

interface FlightRecord extends WatchedFlight {
  record: (FlightChange & { acknowledged_at: string | null; acknowledged_by: string })[];
  alerts: BoardAlert[];
}

interface AlertDestination {
  id: number;
  name: string;
  last_sent_at: string | null;
  undelivered: number;
}

interface Board {
  id: number;
  name: string;
  is_shared: boolean;
  late_feeds: string[];
  destinations: AlertDestination[];
}

interface Account {
  time: string;
  max_flights: number;
  boards: Board[];
}

interface LoadedSchedule {
  added: number;
  updated: number;
  unchanged: number;
  landed: number;
  errors: string[];
  ignored_columns: string[];
}
