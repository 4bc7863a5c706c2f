version: 1
name: Command override
description: Let go when you are pre-empted, then try again
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2. Command has a higher priority, and can take the floor from you.

  If you hear a low two-note tone, let go at once and listen. Then give your message again.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  hazard: [roof, rear stairs, loading dock]
pass_mark: 80
objectives:
  - {check: yield, weight: 4}
  - {check: answers, weight: 3}
  - {check: clear-channel, weight: 2}
  - {check: questions, weight: 2}
  - wait-for-tone
script:
  - {at: 2s, who: Truck 1, say: "Command, Truck 1. Gas is shut off. Power is still live at the rear."}
  - {who: Command, say: "Truck 1, Command. Received."}
  - {who: Command, say: "Engine 2, Command. Give me a progress report. I need conditions, actions and needs."}
  - who: Engine 2
    say: "Command, Engine 2. Heavy smoke in the stairwell. Visibility is near zero. Send a second line to back us up."
    within: 15s
  - {who: Command, say: "Engine 2, Command. A second crew is on its way to you. Did you hear the warning?"}
  - {who: Engine 2, say: "Command, Engine 2. Affirmative."}
  - {who: Command, say: "Received."}
  - {who: Medic 5, say: "Command, Medic 5. We are in position. Nothing to report so far."}
  - {who: Command, say: "Medic 5, Command. Hold your position. I will call you when it is ready."}
  - {who: Medic 5, say: "Command, Medic 5. Understood, thank you."}
  - {ask: "What did Command tell everyone to stay off?", choices: [roof, rear stairs, loading dock], answer: "{hazard}"}
  - {do: end}

  - {when: talking, after: [1500ms, 2200ms], who: Command, interrupt: yes, say: "All units, Command. Urgent. Stay off the {hazard}."}
