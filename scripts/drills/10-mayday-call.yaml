version: 1
name: Your own Mayday
description: Use the emergency button and give a LUNAR report
duration: 5m
operator: Engine 2
briefing: |
  You play firefighter {name} of Engine 2, searching the {floor}. If you get into trouble:

  1. Press the emergency button: e, twice. It gets you the floor even when someone is talking.
  2. Say Mayday three times, and your unit.
  3. When Command answers give LUNAR: location, unit, name, assignment and air, resources.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  trouble: [The ceiling has come down on you, A wall has fallen across your legs, You are tangled in wires]
  door: [front, rear, side]
  name: [Johnson, Miller, Wilson, Anderson]
  floor: [[second floor, division two], [third floor, division three]]
  air: [[half, 50 percent], [a quarter, 25 percent], [a third, 33 percent]]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: emergency-button, weight: 4, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - hold-to-the-end
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Give me a progress report."}
  - who: Engine 2
    say: "Command, Engine 2. We are searching the {floor}."
    situation: "You are searching the {floor}. Report it."
    expect: {action: search, location: "{floor}"}
  - {who: Command, say: "Received."}
  - {after: [2s, 4s], who: Medic 5, meanwhile: yes, hold: 14s}
  - {after: [2s, 3s], prompt: "{trouble}! You cannot get free."}
  - who: Engine 2
    do: alert
    say: "Mayday, Mayday, Mayday. Engine 2."
    prompt: "Press e twice, then call: “Mayday, Mayday, Mayday. Engine 2.”"
    situation: Get the channel, and call for help.
    expect: {Mayday: Mayday, unit: Engine 2}
  - who: Command
    say: "All units, Command. Emergency traffic only. Engine 2, Command. Go ahead with your Mayday."
    prompt: "You are pinned on the {floor}. Your gauge shows {air} of your air."
  - who: Engine 2
    say: "Command. I am on the {floor}. Engine 2. Firefighter {name}. I was searching. I have {air} of my air. I need a rescue team."
    situation: "You are {name}, and were searching. Give your LUNAR report."
    expect:
      location: "{floor}"
      unit: Engine 2
      name: "{name}"
      assignment: search
      air: "{air}"
      resources: [rescue, help, rapid intervention, RIT, get me out, crew, team]
    retries: 2
    within: 20s
  - {who: Command, say: "Engine 2, Command. I have you on the {floor}. Help is coming. They will use the {door} door. Turn on your alarm."}
  - who: Engine 2
    say: "Command, Engine 2. My alarm is on."
    situation: Do as you were told, and say so.
    expect: {alarm: [alarm, PASS]}
  - {who: Truck 1, say: "Command, Truck 1. We have found them."}
  - {who: Command, say: "Truck 1, Command. Received. Medic 5, Command. Stand by."}
  - {ask: "By which door is help coming?", choices: [front, rear, side, garage], answer: "{door}"}
  - {do: end}
