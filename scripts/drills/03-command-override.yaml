version: 1
name: Command override
description: Let go when you are pre-empted, then try again
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, in heavy smoke in the {place}. You are advancing a line, and need a second one.
  A progress report gives your conditions, actions and needs.

  Command can take the floor from you. If you hear a low two-note tone, stop at once and listen.
  Then give your message again.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  hazard: [roof, [rear stairs, back stairs], loading dock]
  place: [[hallway, hall, corridor], [basement, cellar]]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: yield, weight: 5}
  - {check: answers, weight: 3}
  - {check: clear-channel, weight: 2}
  - {check: questions, weight: 2, required: yes}
  - wait-for-tone
script:
  - {at: 2s, who: Truck 1, say: "Command, Truck 1. Gas is shut off. Power is still live at the rear."}
  - {who: Command, say: "Truck 1, Command. Received."}
  - {who: Command, say: "Engine 2, Command. Give me a progress report. I need conditions, actions and needs."}
  - who: Engine 2
    say: "Command, Engine 2. Heavy smoke in the {place}. We are advancing a line. Send a second line to back us up."
    situation: "You are advancing a line through heavy smoke in the {place}, and need a second line. Report it."
    expect:
      conditions: smoke
      location: "{place}"
      actions: [advancing, stretching, moving, attacking, pushing]
      needs: [second line, another line, backup, back us up, second one, second hose]
    within: 15s
  - {who: Command, say: "Engine 2, Command. A second crew is on its way to you. Read back the warning."}
  - who: Engine 2
    say: "Command, Engine 2. Stay off the {hazard}."
    situation: Repeat the warning that cut you off.
    expect: {hazard: "{hazard}"}
  - {who: Command, say: "Engine 2, Command. That is correct."}
  - {who: Medic 5, say: "Command, Medic 5. We are in position. Nothing to report so far."}
  - {who: Command, say: "Medic 5, Command. Hold your position. I will call you when it is ready."}
  - {who: Medic 5, say: "Command, Medic 5. Holding our position."}
  - {ask: "What did Command tell everyone to stay off?", choices: [roof, rear stairs, loading dock, balcony], answer: "{hazard}"}
  - {do: end}

  - {when: talking, after: [1500ms, 2200ms], who: Command, interrupt: yes, say: "All units, Command. Urgent. Stay off the {hazard}."}
