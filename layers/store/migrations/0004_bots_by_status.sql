-- Evolution retires bots without end, and the frequent timers must not read them all.
CREATE INDEX bots_by_status ON bots (status);
CREATE INDEX bots_never_active ON bots (created_at) WHERE activated_at = 0;
