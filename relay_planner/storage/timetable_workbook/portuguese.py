"""The Portuguese words that the reader accepts, by the English ones that they stand for.

The catalogue says what is written today, and may be reworded. This says what is read for ever: add to it, and
never take away. A test fails if the catalogue has words that are not here.
"""

# untranslated file

TITLES = {
    "Start here": ("Comece aqui",),
    "Trips": ("Viagens",),
    "Drivers": ("Motoristas",),
    "Cities": ("Cidades",),
    "Travel times": ("Tempos de viagem",),
    "Rules": ("Regras",),
}
#: Enough of a schedule workbook's sheets to tell it from a company's own “Jornadas” and “Equipes”.
SCHEDULE_TITLES = ("Linha do tempo", "Jornadas", "Equipes", "Revezamentos")

#: Of columns, and the labels on the first sheet.
HEADINGS = {
    "Timetable name": ("Nome do quadro",),
    "Format": ("Formato",),
    "Other data (leave as is)": ("Outros dados",),
    "Trip": ("Viagem",),
    "City": ("Cidade",),
    "Arrive (h:mm)": ("Chegada",),
    "Depart (h:mm)": ("Saída", "Partida"),
    "Line": ("Linha",),
    "Vehicle": ("Veículo",),
    "Days": ("Dias",),
    "Driver": ("Motorista",),
    "Name": ("Nome",),
    "Home": ("Base", "Cidade-base"),
    "Starts at": ("Começa em",),
    "Available from (h:mm)": ("Disponível desde", "Disponível a partir de"),
    "Available until (h:mm)": ("Disponível até",),
    "Days off": ("Folgas", "Folga"),
    "Leave": ("Afastamento", "Afastamentos"),
    "Latitude": ("Latitude",),
    "Longitude": ("Longitude",),
    "Relays": ("Revezamento", "Revezamentos"),
    "From": ("De", "Origem"),
    "To": ("Para", "Destino"),
    "Minutes": ("Minutos",),
    "Group": ("Grupo",),
    "Rule": ("Regra",),
    "Value": ("Valor",),
    "Unit": ("Unidade",),
    "Default": ("Padrão",),
    "Meaning": ("Significado",),
    "Key": ("Chave",),
}

#: By key. A row whose key has been cleared is known by its label.
RULE_LABELS = {
    "regular_minutes": ("Jornada normal",),
    "max_overtime": ("Máximo de hora extra",),
    "sign_on": ("Apresentação",),
    "sign_off": ("Encerramento",),
    "max_riders": ("Máximo de caronas",),
    "max_hold": ("Retenção máxima",),
    "min_connection": ("Tempo de troca",),
    "max_driving": ("Direção máxima",),
    "max_continuous_driving": ("Direção máxima entre descansos",),
    "break_minutes": ("Descanso",),
    "break_min_part": ("Menor fração do descanso",),
    "break_min_last_part": ("Menor fração final",),
    "riding_is_break": ("Carona conta como pausa",),
    "meal_minutes": ("Refeição",),
    "meal_required_over": ("Refeição exigida acima de",),
    "meal_paid": ("Refeição remunerada",),
    "min_rest": ("Interjornada",),
    "weekly_rest": ("Descanso semanal",),
    "max_weekly_driving": ("Direção máxima na semana",),
    "max_weekly_work": ("Trabalho máximo na semana",),
    "max_nights_away": ("Máximo de pernoites",),
    "cost_driver": ("Motorista",),
    "cost_overtime_minute": ("Minuto de hora extra",),
    "cost_overnight": ("Pernoite",),
    "cost_ride": ("Carona",),
    "cost_change": ("Troca de ônibus",),
    "cost_step_down": ("Saída do volante",),
    "cost_hold_minute": ("Minuto de atraso",),
    "road_factor": ("Fator de estrada",),
    "speed_kmh": ("Velocidade (km/h)",),
}

#: What a cell's words mean, without case or accents.
VALUES = {
    **{"sim": "yes", "nao": "no", "sem limite": "no limit", "nunca": "never", "nenhuma": "none"},
    **dict.fromkeys(("todos os dias", "todos", "diario", "diaria", "diariamente"), "daily"),
}
DAYS = {"seg": "mon", "ter": "tue", "qua": "wed", "qui": "thu", "sex": "fri", "sab": "sat", "dom": "sun"}
