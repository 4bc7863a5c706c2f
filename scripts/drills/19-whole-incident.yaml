version: 1
name: The whole incident
description: Ten minutes, from the call-out to a Mayday and the last PAR
duration: 20m
operator: Engine 2
briefing: |
  You play firefighter {name}, leading Engine 2, a crew of {count}. You will be first at a fire, and it lasts about ten minutes.

  It takes all that the other drills teach: repeat orders back, give a size-up, spell in phonetics, report conditions, actions and needs, and answer a PAR.
  Keep off the air when you are told to. If you are in trouble press e twice, call Mayday, and give LUNAR.
groups:
  - name: Fireground
    members: [{name: Dispatch, priority: 6}, {name: Command, priority: 7, role: supervisor}, Engine 2, Truck 1, Medic 5]
vary:
  name: [Johnson, Miller, Wilson, Anderson]
  count: [three, four, five]
  address:
    - {number: "42", street: Church}
    - {number: "75", street: Market}
    - {number: "36", street: Station}
  building:
    - {kind: [house, home, residence, dwelling], showing: smoke, place: [roof, attic]}
    - {kind: [apartment building, apartment], showing: [flames, fire], place: [rear, back, Charlie side]}
    - {kind: warehouse, showing: smoke, place: [front, Alpha side]}
    - {kind: school, showing: [flames, fire], place: [roof, attic]}
  car:
    - {plate: B N W 3 6 9, spelled: "Bravo, November, Whiskey, three, six, nine"}
    - {plate: H T V 7 5 1, spelled: "Hotel, Tango, Victor, seven, five, one"}
    - {plate: D R U 9 7 3, spelled: "Delta, Romeo, Uniform, nine, seven, three"}
  floor: [[second floor, division two], [third floor, division three]]
  air: [[half, 50 percent], [a quarter, 25 percent]]
  side: [Bravo, Charlie, Delta]
  meet: [north lot, east gate, front street]
pass_mark: 80
objectives:
  - {check: content, weight: 10, required: yes}
  - {check: emergency-button, weight: 3, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 4}
  - {check: silence, weight: 2}
  - {check: hold-to-the-end, weight: 2}
  - clear-channel
  - reply-time
  - {check: questions, required: yes}
script:
  # The call-out.
  - {at: 2s, who: Dispatch, say: "Engine 2 and Truck 1, Dispatch. A building fire at {number} {street} Street."}
  - who: Engine 2
    say: "Dispatch, Engine 2. Responding to {number} {street} Street."
    situation: Repeat the address back.
    expect: {number: "{number}", street: "{street}"}
  - {who: Truck 1, say: "Dispatch, Truck 1. Responding to {number} {street} Street."}
  - {after: [9s, 12s], who: Dispatch, say: "Medic 5, Dispatch. Stand by at the fire at {number} {street} Street."}
  - {who: Medic 5, say: "Dispatch, Medic 5. Responding to {number} {street} Street."}
  - {after: [13s, 17s], who: Dispatch, say: "All units, Dispatch. We have a second call. Somebody may still be inside."}
  - {who: Truck 1, say: "Dispatch, Truck 1. Somebody may still be inside."}

  # The size-up.
  - {after: [15s, 19s], prompt: "You arrive at a three story {kind}. You see {showing} at the {place}."}
  - who: Engine 2
    say: "Dispatch, Engine 2. On scene. A three story {kind}, with {showing} showing from the {place}."
    situation: Give your size-up.
    expect: {height: [three story, three floors], building: "{kind}", conditions: "{showing}", location: "{place}"}
    retries: 2
    within: 20s
  - {who: Dispatch, say: "Engine 2, Dispatch. A three story {kind}, with {showing} showing from the {place}."}
  - after: [11s, 15s]
    who: Dispatch
    say: "Engine 2, Dispatch. The police report a car blocking your hydrant. Go ahead with its plate."
    prompt: "The plate reads {plate}."
  - who: Engine 2
    say: "Dispatch, Engine 2. Plate {spelled}."
    situation: Give the plate in phonetics.
    expect: {plate: "{plate}"}
    retries: 2
    within: 20s
  - {who: Dispatch, say: "Engine 2, Dispatch. Plate {spelled}."}

  # The attack.
  - {after: [13s, 17s], who: Command, say: "All units, Command. The chief is on scene, and has command."}
  - {who: Command, say: "Engine 2, Command. Take a line to the {floor}, and search it."}
  - who: Engine 2
    say: "Command, Engine 2. Taking a line to the {floor}, and searching it."
    situation: Repeat the order back.
    expect: {location: "{floor}", task: search}
  - {who: Command, say: "Truck 1, Command. Put a ladder up, and open the roof."}
  - {who: Truck 1, say: "Command, Truck 1. Putting a ladder up, and opening the roof."}
  - {after: [15s, 19s], who: Medic 5, say: "Command, Medic 5. We are in position. Nothing to report so far."}
  - {who: Command, say: "Medic 5, Command. Hold your position. I will call you when it is ready."}
  - {after: [15s, 19s], who: Truck 1, say: "Command, Truck 1. Ladder is up on the {side} side. The roof feels solid. Ready to open it on your order."}
  - {who: Command, say: "Truck 1, Command. Open the roof."}
  - {who: Truck 1, say: "Command, Truck 1. Opening the roof."}
  - after: [17s, 21s]
    who: Command
    say: "Engine 2, Command. Give me a progress report. I need conditions, actions and needs."
    prompt: You are searching in heavy smoke. One line is not enough here.
  - who: Engine 2
    say: "Command, Engine 2. Heavy smoke. We are searching. Send a second line to back us up."
    situation: Give your conditions, actions and needs.
    expect: {conditions: smoke, actions: search, needs: [second line, another line, backup, back us up, second hose]}
    within: 15s
  - {who: Command, say: "Engine 2, Command. A second crew is on its way to you."}
  - {after: [15s, 19s], who: Truck 1, say: "Command, Truck 1. Gas is shut off. Power is still live at the rear."}
  - {who: Command, say: "Truck 1, Command. Received."}

  - {after: [8s, 10s], who: Medic 5, say: "Command, Medic 5. We are with the patient. Adult male, conscious and breathing."}
  - {who: Command, say: "Medic 5, Command. Received."}
  - {after: [8s, 10s], who: Command, say: "All units, Command. Ten minutes on the clock. Check your air. Report any change in conditions."}

  # The roll call.
  - {after: [15s, 19s], who: Command, say: "All units, Command. Stand by for a PAR."}
  - {who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. PAR of four, on the roof."}
  - {who: Command, say: "Engine 2, Command. Give me a PAR."}
  - who: Engine 2
    say: "Command, Engine 2. PAR of {count}, {floor}."
    situation: "You are a crew of {count} on the {floor}. Give your PAR."
    expect: {unit: Engine 2, head count: "{count}", location: "{floor}"}
  - {who: Command, say: "All units, Command. PAR complete."}

  # The Mayday.
  - {after: [17s, 21s], who: Medic 5, meanwhile: yes, hold: 14s}
  - {after: [2s, 3s], prompt: "The ceiling has come down on you! You cannot get free."}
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
  - {who: Command, say: "Engine 2, Command. I have you on the {floor}. Help is coming. Turn on your alarm."}
  - who: Engine 2
    say: "Command, Engine 2. My alarm is on."
    situation: Do as you were told, and say so.
    expect: {alarm: [alarm, PASS]}
  - {who: Command, say: "Truck 1, Command. You are the rescue team. Go to Engine 2 on the {floor}."}
  - {who: Truck 1, say: "Command, Truck 1. Going to Engine 2 on the {floor}."}
  - {after: [19s, 23s], who: Truck 1, say: "Command, Truck 1. We can hear the alarm."}
  - {after: [15s, 19s], who: Truck 1, say: "Command, Truck 1. We have found them."}
  - {who: Command, do: clear-alert, to: Engine 2, say: "All units, Command. The Mayday is over."}

  # The evacuation.
  - {after: [11s, 15s], who: Truck 1, say: "Command, Truck 1. Urgent. The roof is sagging."}
  - {who: Command, do: tone, to: evacuation, silence: yes}
  - {after: 5s, who: Command, say: "All units, Command. Evacuate the building. Evacuate the building. Meet at the {meet}."}
  - {prompt: "You get out with your whole crew."}
  - {after: [21s, 25s], who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. We are out. All four accounted for."}
  - {who: Command, say: "Engine 2, Command. Give me a PAR."}
  - who: Engine 2
    say: "Command, Engine 2. We are out. PAR of {count}. We are at the {meet}."
    situation: "All {count} of you are at the meeting place. Give your PAR, and name the place."
    expect: {unit: Engine 2, head count: "{count}", location: "{meet}"}
  - {who: Command, silence: no, say: "All units, Command. PAR complete."}
  - {ask: "On which side was the ladder of Truck 1?", choices: [Alpha, Bravo, Charlie, Delta], answer: "{side}"}
  - {do: end}
