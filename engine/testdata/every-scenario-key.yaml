# The keys that the built-in files leave out, so that the schema knows them.
operator: A
phrases: {say_again: "Say again?"}
pronounce: {Worcester: Wooster}
audio: {noise_snr_db: 10, playout_buffer: 60ms}
network: {mouth_to_ear: 300ms, out_of_range: [[A, B]]}
groups:
  - name: G
    admission: pre-empt
    confirm: [B]
    pushers: {gap: 5s, hold: 2s}
    members:
      - {name: A, role: dispatcher, area: north, scan_mode: one, voice: slt, link: relay}
      - B
  - {name: H, members: [B, C], pushers: {spurt_cdf: lengths.csv, session_cdf: lengths.csv}}
objectives: [{check: length, limit: 5s}, content]
script:
  - {id: top, at: 1s, who: B, do: private-call, to: A, answer: manual}
  - {who: B, do: set-priority, to: A, priority: 3}
  - {who: A, hold: 1s, if_silent: end, if_clipped: end, if_denied: end, if_cut_off: end}
  - {who: A, say: "1", expect: {count: one}, if_wrong: end, if_unsure: end}
  - {who: B, do: scan-mode, to: one}
  - {who: B, do: tone, to: alert}
  - {ask: Which, choices: [a, b], answer: a, if_wrong: end}
  - {wait_for: silent, for: 2s, goto: top, repeat: 2}
  - {id: end, do: end}
  - {when: denied, times: 2, do: queueing, to: on}
